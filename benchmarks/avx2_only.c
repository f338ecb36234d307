/* Hides AVX-512 and VNNI from a program, so that it runs as on a processor with AVX2 alone.
 *
 *     cc -shared -fPIC -o avx2_only.so benchmarks/avx2_only.c
 *     LD_PRELOAD=$PWD/avx2_only.so python -m benchmarks.peers
 *
 * It needs Linux on x86-64, and `cpuid_fault` among the flags in /proc/cpuinfo. The kernel then
 * turns each CPUID instruction into a signal, and the handler gives an answer with fewer features.
 */
#define _GNU_SOURCE
#include <asm/prctl.h>
#include <cpuid.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

enum { CPUID_OPCODE = 0xa20f, FEATURES_LEAF = 7 };

static void answer(int number, siginfo_t *info, void *context) {
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    unsigned leaf = registers[REG_RAX], part = registers[REG_RCX], a, b, c, d;
    if (info->si_code != SI_KERNEL || *(unsigned short *)registers[REG_RIP] != CPUID_OPCODE) {
        signal(number, SIG_DFL);
        return;
    }
    syscall(SYS_arch_prctl, ARCH_SET_CPUID, 1);
    __cpuid_count(leaf, part, a, b, c, d);
    syscall(SYS_arch_prctl, ARCH_SET_CPUID, 0);
    /* The bits of every kind of AVX-512, and then those of AVX-VNNI and bfloat16. */
    if (leaf == FEATURES_LEAF && part == 0) b &= ~0xdc230000u, c &= ~0x5842u, d &= ~0x80010cu;
    if (leaf == FEATURES_LEAF && part == 1) a &= ~0x30u;
    registers[REG_RAX] = a, registers[REG_RBX] = b, registers[REG_RCX] = c, registers[REG_RDX] = d;
    registers[REG_RIP] += 2;
}

__attribute__((constructor)) static void begin(void) {
    struct sigaction action = {.sa_sigaction = answer, .sa_flags = SA_SIGINFO};
    if (sigaction(SIGSEGV, &action, NULL) || syscall(SYS_arch_prctl, ARCH_SET_CPUID, 0)) {
        perror("avx2_only: this machine cannot hide instructions");
        exit(1);
    }
}
