"""Words to formulas, with no audio."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.formula.editing.refusals import RefusedError
from slukh.formula.language.symbols import KINDS
from slukh.formula.parsing.actions.calling import ACTIONS
from slukh.formula.parsing.grammar import formulas
from slukh.formula.parsing.parser import MOST_STATES
from slukh.formula.writing.latex import to_latex
from slukh.russian.numerals import spell
from tests.formula.formulas import cases, editor_after, language, latex, readings

CASES = r"""
тэ в кубе минус семь тэ меньше или равно пяти | t^{3}-7t\le5
семьсот сорок тысяч двести один | 740201
два три | 23
двенадцать запятая ноль ноль семь | 12{,}007
три целых пять сотых | 3{,}05
две третьих плюс одна целая одна вторая | \frac{2}{3}+1\frac{1}{2}
два в степени минус ка плюс три | 2^{-k}+3
два в степени открыть скобку ка минус эм закрыть скобку | 2^{k-m}
два в степени начало ка минус эм конец плюс один | 2^{k-m}+1
е в степени минус тэ в квадрате | e^{-t^{2}}
игрек в квадрате индекс эн | y_{n}^{2}
игрек первое в пятой степени | y_{1}^{5}
пять разделить на зет индекс два плюс один | \frac{5}{z_{2}}+1
три эм поделить на эн факториал | \frac{3m}{n!}
открыть скобку у плюс вэ закрыть скобку пополам | \frac{u+v}{2}
дробь пэ знаменатель ку минус один равно нулю | \frac{p}{q-1}=0
дробь минус бэ плюс минус корень из дэ большое знаменатель два а | \frac{-b\pm\sqrt{D}}{2a}
корень из трёх тэ | \sqrt{3t}
начало корня один минус открыть скобку тэ плюс один конец корня | \sqrt{1-(t+1)}
корень степени ка из восьми плюс кубический корень из тэ | \sqrt[k]{8}+\sqrt[3]{t}
открыть фигурную скобку один запятая а | \{1,a\}
начало модуля тэ минус пять конец модуля меньше эпсилон | |t-5|<\varepsilon
один разделить на косинус два фи | \frac{1}{\cos2\varphi}
логарифм по основанию два эн минус логарифм эм по основанию три | \log_{2}n-\log_{3}m
жэ от тэ запятая эс минус один | g(t,s)-1
большое дельта тэ плюс бета заглавная | \Delta t+B
би плюс си минус борис плюс Ксения | b+c-b+x
интеграл от тэ дэ тэ | \int t\,dt
интеграл от минус пи до двух пи эф от тэ дэ тэ | \int_{-\pi}^{2\pi}f(t)\,dt
интеграл от нуля до двадцати два тэ дэ тэ | \int_{0}^{20}2t\,dt
сумма от эн равно нулю до бесконечности ку в степени эн | \sum_{n=0}^{\infty}q^{n}
произведение по и от одного до эм а итое | \prod_{i=1}^{m}a_{i}
предел при тэ стремящемся к нулю синус тэ разделить на тэ | \lim_{t\to0}\frac{\sin t}{t}
дэ эс по дэ тэ равно эс штрих от тэ | \frac{ds}{dt}=s'(t)
вторая производная игрек по тэ | \frac{d^{2}y}{dt^{2}}
частная производная у по тэ | \frac{\partial u}{\partial t}
эр делить на четыре пи | \frac{r}{4\pi}
е в степени три тэ | e^{3t}
а в степени эн бэ в степени эн | a^{n}b^{n}
косинус пи на шесть | \cos\frac{\pi}{6}
синус тэ косинус тэ | \sin t\cos t
корень из трёх делить на два | \frac{\sqrt{3}}{2}
корень из двух пополам | \frac{\sqrt{2}}{2}
корень из один минус тэ в квадрате | \sqrt{1-t^{2}}
один делить на два корень из тэ | \frac{1}{2\sqrt{t}}
корень из бэ квадрат минус четыре а цэ | \sqrt{b^{2}-4ac}
тэ минус один в скобках на тэ плюс два в скобках | (t-1)\cdot(t+2)
эм на вэ | \frac{m}{v}
семь на десять в минус третьей | 7\cdot10^{-3}
шесть на игрек в квадрате плюс четыре на игрек минус семь равно нулю | 6y^{2}+4y-7=0
игрек два минус игрек один | y_{2}-y_{1}
тэ один два | t_{1,2}
бэ два один | b_{21}
бэ катое плюс бэ ка плюс первое | b_{k}+b_{k+1}
эм минус эн всё в кубе | (m-n)^{3}
тэ минус а всё в квадрате плюс эс минус бэ всё в квадрате | (t-a)^{2}+(s-b)^{2}
пэ минус один и всё это делить на ку | \frac{p-1}{q}
три умножить на тэ плюс один в скобках | 3\cdot(t+1)
куб разности пэ и ку | (p-q)^{3}
корень из суммы квадратов у и вэ | \sqrt{u^{2}+v^{2}}
минус сумма у и вэ | -(u+v)
в числителе тэ плюс один в знаменателе тэ минус один | \frac{t+1}{t-1}
корень из тэ минус пять конец корня плюс один | \sqrt{t-5}+1
корень тридцать первой степени из тэ | \sqrt[31]{t}
тэ в сто двадцатой степени | t^{120}
полтора тэ минус две трети | 1{,}5t-\frac{2}{3}
пять и три десятых | 5{,}3
минус один в степени ка | (-1)^{k}
тэ в квадрате три эс | t^{2}\cdot3s
предел один на эн при эн стремящемся к бесконечности | \lim_{n\to\infty}\frac{1}{n}
интеграл тэ плюс один по тэ от а до бэ | \int_{a}^{b}(t+1)\,dt
тройной интеграл по области вэ дэ икс дэ игрек дэ зет | \iiint_{V}dx\,dy\,dz
сумма по и от нуля до эн минус один игрек итое | \sum_{i=0}^{n-1}y_{i}
дэ два эс по дэ тэ два | \frac{d^{2}s}{dt^{2}}
производная от тэ в кубе плюс тэ | (t^{3}+t)'
дельта эс | \Delta s
эн принадлежит зет | n\in\mathbb{Z}
тэ принадлежит интервалу от минус бесконечности до двух | t\in(-\infty;2)
открыть квадратную скобку один точка с запятой три закрыть скобку | [1;3)
для любого тэ из эр существует эс | \forall t\in\mathbb{R}\ \exists s
тэ больше нуля и меньше пяти | 0<t<5
тэ больше нуля и не равно пяти | t>0\land t\ne5
эм пересечение эн | M\cap N
угол эм о эн равен сорока градусам | \angle MON=40^{\circ}
вектор эм эн равен двум вектор а | \overrightarrow{MN}=2\vec{a}
определитель два на два один минус два три четыре | \begin{vmatrix}1&-2\\3&4\end{vmatrix}
матрица а бэ следующая строка цэ дэ | \begin{pmatrix}a&b\\c&d\end{pmatrix}
система тэ больше нуля и тэ меньше трёх | \begin{cases}t>0\\t<3\end{cases}
число сочетаний из шести по два | C_{6}^{2}
сорока километрам в час | 40\,\text{км/ч}
сто метров делить на пять секунд | \frac{100\,\text{м}}{5\,\text{с}}
открыть скобку тэ минус два закрыть скобку на открыть скобку тэ плюс три закрыть скобку | (t-2)\cdot(t+3)
же равно девять и восемь | g=9{,}8
ноль пять | 0{,}5
ноль ноль семь | 0{,}07
пять умножить на минус три | 5\cdot(-3)
пять на минус три минус минус один | 5(-3)-(-1)
тэ в кубе в квадрате | (t^{3})^{2}
три на скобку тэ минус два в квадрате | 3(t-2)^{2}
тэ больше или равно двум но меньше пяти | 2\le t<5
тэ принадлежит от минус трёх до двух включительно | t\in(-3;2]
отрезок от нуля не включая до одного | (0;1]
от минус бесконечности до нуля объединение от трёх включительно до бесконечности | (-\infty;0)\cup[3;\infty)
совокупность тэ равно двум или тэ меньше нуля | \left[\begin{array}{l}t=2\\t<0\end{array}\right.
тэ равно двум эс равно минус трём | t=2,\ s=-3
эм относится к эн как два к трём | m:n=2:3
две целых одна десятая и шесть в периоде | 2{,}1(6)
трижды семь двадцать один | 3\cdot7=21
минус пять градусов по цельсию | -5\,{}^{\circ}\text{C}
два джоуля на килограмм на кельвин | 2\,\text{Дж}/(\text{кг}\cdot\text{К})
вэ среднее плюс икс среднее | v_{\text{ср}}+\overline{x}
алюминий два эс о четыре трижды | \mathrm{Al}_{2}(\mathrm{S}\mathrm{O}_{4})_{3}
цинк плюс два аш хлор даёт аш два | \mathrm{Zn}+2\mathrm{H}\mathrm{Cl}\to\mathrm{H}_{2}
минус один в степени эн делить на эн | \frac{(-1)^{n}}{n}
тэ квадрат штрих | (t^{2})'
точка эм с координатами два и минус три | M(2;-3)
пи ка где ка целое число | \pi k,\ k\in\mathbb{Z}
пусть тэ равно двум тогда получаем эс | \text{Пусть }t=2\text{, тогда получаем }s
решение пусть открыть скобку тэ ответ два и три | \text{Решение. Пусть }(t)\text{. Ответ: }2\text{ и }3
текст при 5% & a_b запятая как видно конец текста тэ | \text{При 5\% \& a\_b, как видно }t
тэ меньше минус одного или тэ больше трёх | t<-1\lor t>3
двадцать процентов от ста | 20\%\cdot100
полусумма эм и эн | \frac{m+n}{2}
пэ из пяти | P_{5}
вэ игрек равно вэ нулевое игрек минус жэ тэ | v_{y}=v_{0y}-gt
барий два плюс плюс эс о четыре два минус | \mathrm{Ba}^{2+}+\mathrm{S}\mathrm{O}_{4}^{2-}
Ц игрик в кубе + 2,5 | cy^{3}+2{,}5
"""


@pytest.mark.parametrize(("text", "expected"), cases(CASES))
def test_words_give_their_formula(text, expected):
    reading = editor_after(text).draft.reading
    assert (to_latex(reading.tree), reading.has_hole) == (expected, False)


@given(st.integers(0, 999_999_999), st.integers(0, 50))
def test_any_number_in_any_case_is_read_back(number, way):
    ways = spell(number)
    assert latex(" ".join(ways[way % len(ways)])) == str(number)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("тэ на эс плюс один", [r"\frac{t}{s}+1", r"\frac{t}{s+1}", r"t\cdot s+1"]),
        ("три в степени ка минус один", ["3^{k}-1", "3^{k-1}"]),
        ("тэ плюс один", ["t+1"]),
    ],
)
def test_fair_readings_come_in_order(text, expected):
    assert readings(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("корень из тэ плюс два", r"\sqrt{t}+2"),
        ("корень из, тэ плюс два", r"\sqrt{t+2}"),
        ("корень из тэ, плюс два", r"\sqrt{t}+2"),
        ("корень. из. тэ. плюс. два", r"\sqrt{t}+2"),
        ("тэ плюс эс делить на два", r"t+\frac{s}{2}"),
        ("тэ плюс эс, делить на два", r"\frac{t+s}{2}"),
        ("тэ. плюс. эс. делить на. два", r"t+\frac{s}{2}"),
    ],
)
def test_a_pause_is_evidence_of_scope_unless_every_word_has_one(text, expected):
    assert latex(text) == expected


@pytest.mark.parametrize(
    "text", ["тэ плюс", "дробь тэ", "корень из", "матрица два на два один два три", "тэ в степени"]
)
def test_what_is_missing_is_a_hole(text):
    assert editor_after(text).draft.reading.has_hole


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("в квадрате", "an operand is missing"),
        ("тэ плюс умножить на", "«умножить на» cannot follow: an operand is missing"),
        ("тэ плюс плюс эс", "an operand is missing"),
        ("тэ закрыть скобку", "nothing of that kind is open"),
        ("открыть скобку закрыть скобку", "an operand is missing"),
        ("тэ знаменатель", "no fraction"),
        ("дробь тэ конец дроби", "no denominator"),
        ("плюс плюс плюс " + "икс " * 298, "at most 300 symbols"),
        ("плюс плюс плюс " + "а делить на " * 400, "at most 300 symbols"),
        ("открыть скобку " * 200, "nested too deeply"),
        ("тэ" + " всё в квадрате" * 200, "nested too deeply"),
        ("тэ " * 301, "at most 300"),
    ],
    ids=lambda text: text[:20],
)
def test_what_cannot_follow_is_refused_with_its_reason(text, reason):
    with pytest.raises(RefusedError, match=reason):
        editor_after(text)


def test_the_work_for_a_word_is_bounded_however_ambiguous_the_formula():
    draft = editor_after("корень из тэ на эс плюс " * 99 + "один").draft
    assert max(len(beam.states) for beam in draft.beams) <= MOST_STATES
    assert to_latex(draft.reading.tree) == r"\frac{\sqrt{t}}{s}+" * 99 + "1"


def test_the_grammar_names_only_what_exists_and_uses_it_all():
    items = [item for ways in formulas().rules.values() for way in ways for item in way.items]
    kinds = {symbol.kind for meanings in language().phrases.values() for symbol in meanings}
    kinds = (kinds | {*KINDS.values(), "number"}) - {"numeral", *language().edits}
    assert {kind for item in items for kind in item.kinds} == kinds
    assert {item.name for item in items if item.role == "action"} <= ACTIONS.keys()
