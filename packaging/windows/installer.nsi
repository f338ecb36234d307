; Slukh's installer, for one user and with no administrator. build.py defines VERSION, FILES, OUTPUT
; and SIZE_KB. With /S it asks nothing, and its uninstaller then keeps the user's files.

; A 32-bit installer would not run under a Wine that is only 64-bit.
Target amd64-unicode
SetCompressor /SOLID lzma
SetCompressorDictSize 32
RequestExecutionLevel user
ManifestDPIAware true
Name "Slukh"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Slukh"
BrandingText "Slukh ${VERSION}"

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define WINDOWS_KEY "Software\Microsoft\Windows\CurrentVersion"
!define UNINSTALL_KEY "${WINDOWS_KEY}\Uninstall\Slukh"
!define PYTHON "$INSTDIR\python\pythonw.exe"
!define ARGUMENTS "-m slukh desktop --no-terminal"
!define SHORTCUT "$SMPROGRAMS\Slukh.lnk"
; Where Slukh keeps the user's commands, settings, voices and models.
!define USERS_FILES "$LOCALAPPDATA\slukh"

!define MUI_ICON "${FILES}/slukh.ico"
!define MUI_UNICON "${FILES}/slukh.ico"
!define MUI_WELCOMEPAGE_TEXT "Slukh («слух») управляет компьютером по голосовым командам на русском \
языке. Он работает без интернета и никуда не отправляет звук.$\r$\n$\r$\nSlukh будет установлен \
только для вас, права администратора не нужны. Если он уже был установлен, ваши команды, настройки \
и голоса сохранятся."
!define MUI_FINISHPAGE_TEXT "Slukh установлен и добавлен в меню «Пуск».$\r$\n$\r$\nПервый запуск \
займёт до минуты. Затем Slukh проверит микрофон и научит вас пяти командам."
!define MUI_FINISHPAGE_RUN "${PYTHON}"
!define MUI_FINISHPAGE_RUN_PARAMETERS "${ARGUMENTS}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE Russian

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Slukh"
VIAddVersionKey FileDescription "Установка Slukh"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT"

; Wait until a program of Slukh's has ended. A file that is running cannot be opened for writing.
!macro AwaitEndOf file
    ${DoWhile} ${FileExists} "${file}"
        ClearErrors
        FileOpen $0 "${file}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Slukh ещё работает. Выберите «Выйти» в меню его значка рядом с часами и повторите." /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

; Only what the installer made is removed, in case the folder holds anything else.
!macro RemoveProgram
    !insertmacro AwaitEndOf "${PYTHON}"
    !insertmacro AwaitEndOf "$INSTDIR\python\python.exe"
    ${If} ${FileExists} "$INSTDIR\slukh.ico"
        RMDir /r "$INSTDIR\python"
        RMDir /r "$INSTDIR\licenses"
    ${EndIf}
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
        MessageBox MB_ICONSTOP "Для Slukh нужна Windows 10 или новее." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Section
    !insertmacro RemoveProgram
    SetOutPath "$INSTDIR"
    File "${FILES}/slukh.ico"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    File /r /x slukh.ico "${FILES}/*"
    ; A shortcut starts in this folder, and so do the programs that Slukh starts.
    SetOutPath "$PROFILE"
    CreateShortcut "${SHORTCUT}" "${PYTHON}" "${ARGUMENTS}" "$INSTDIR\slukh.ico" 0 SW_SHOWNORMAL "" "Управление компьютером голосом"

    WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "Slukh"
    WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\slukh.ico"
    WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" EstimatedSize ${SIZE_KB}
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro RemoveProgram
    Delete "${SHORTCUT}"
    Delete "$INSTDIR\slukh.cmd"
    Delete "$INSTDIR\slukh.ico"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    DeleteRegKey HKCU "${UNINSTALL_KEY}"

    ; The entry for starting at login may be that of a Slukh in another Python.
    ReadRegStr $0 HKCU "${WINDOWS_KEY}\Run" slukh
    StrCpy $1 $0 1
    ${IfThen} $1 == '"' ${|} StrCpy $0 $0 "" 1 ${|}
    StrLen $1 "${PYTHON}"
    StrCpy $0 $0 $1
    ${If} $0 == "${PYTHON}"
        DeleteRegValue HKCU "${WINDOWS_KEY}\Run" slukh
        DeleteRegValue HKCU "${WINDOWS_KEY}\Explorer\StartupApproved\Run" slukh
    ${EndIf}

    ${If} ${FileExists} "${USERS_FILES}\*"
    ${AndIf} ${Cmd} `MessageBox MB_YESNO|MB_ICONQUESTION|MB_DEFBUTTON2 "Удалить также ваши команды, настройки, голоса и модель для диктовки?$\r$\n$\r$\nОни лежат в папке ${USERS_FILES}. Если их оставить, Slukh найдёт их после новой установки." /SD IDNO IDYES`
        RMDir /r "${USERS_FILES}"
    ${EndIf}
SectionEnd
