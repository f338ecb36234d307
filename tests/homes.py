"""Homes for Home Assistant's sentences, and its own matcher as the judge of transcripts."""

import random
import re
from dataclasses import replace

import yaml
from hassil import Intents, RangeSlotList, TextSlotList, WildcardSlotList, recognize_best
from hassil.expression import Alternative, ListReference, Permutation, RuleReference, TextChunk
from hassil.util import merge_dict
from home_assistant_intents import get_intents

import slukh
from slukh.graph.arcs import END, START
from slukh.graph.text_paths import with_texts
from slukh.graph.vocabulary import grammar_of
from slukh.recognition.typed import typed_events
from slukh.vocabulary.home import Home, Thing

AREAS = (
    "Спальня,Гостиная,Кухня,Детская,Прихожая,Коридор,Ванная,Туалет,Кабинет,Балкон,Гараж,Сад,"
    "Терраса,Кладовка,Мастерская,Столовая,Веранда,Подвал,Чердак,Гостевая комната"
)
KINDS = {
    "light": "Настольная лампа,Люстра,Торшер,Ночник,Подсветка,Бра",
    "switch": "Розетка,Чайник,Обогреватель",
    "fan": "Вытяжка",
    "cover": "Маркиза",
    "media_player": "Телевизор,Колонка",
    "climate": "Термостат",
    "lock": "Засов",
    "sensor": "Датчик влажности",
    "vacuum": "Робот-пылесос",
    "scene": "Вечеринка",
    "script": "Побудка",
    "valve": "Кран",
}
PLACES = (
    ",у окна,у двери,над столом,Маши,Пети,в углу,у дивана,у кровати,на полке,2,3,на стене,"
    "под лестницей,папы"
)

SIDES = ",слева,справа,внизу,наверху,сзади,спереди,снаружи,внутри,посередине"


def large_home(places=15, sides=1):
    """Twenty entities for each of the places, on each of up to ten sides."""
    entities = [
        Thing(" ".join(f"{kind} {place} {side}".split()), domain=domain)
        for domain, kinds in KINDS.items()
        for kind in kinds.split(",")
        for place in PLACES.split(",")[:places]
        for side in SIDES.split(",")[:sides]
    ]
    floors = Thing("Первый этаж"), Thing("Мансарда")
    return Home(tuple(entities), tuple(map(Thing, AREAS.split(","))), floors)


TRIGGERS = "спокойной ночи", "сцена номер {1..9:n}", "запиши [в дневник] {note}", "я [уже] дома"
CUSTOM_FILES = {
    "ru/garden/water.yaml": "intents: {Water: {data: [{sentences: ['полей (газон|грядки)']}]}}",
    "ru/words.yaml": "expansion_rules: {turn_on: (включи|включить|запали)}\n"
    "lists: {color: {values: [{in: лиловый, out: lilac}]}}",
    "ru/paint.yaml": "intents: {Paint: {data: [{sentences: ['краска {color}']}]}}",
    "ru/shopping.yaml": "lists: {shopping_list_item: {values: [сметана, рис]}}",
}


def own_home(folder):
    """A home with aliases and triggers, and with custom sentences, which it writes to a folder."""
    for name, text in CUSTOM_FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"language: ru\n{text}", encoding="utf-8")
    home = large_home(places=3)
    more = (
        Thing("Лента 3 этаж", ("Огоньки",), "light"),
        Thing("Котёл 380В", ("Печка", "Грелка"), "switch"),
        Thing("ТВ-тюнер", ("Ящик",), "media_player"),
    )
    return replace(home, entities=home.entities + more, triggers=TRIGGERS)


class Assist:
    """Home Assistant's matcher, loaded and called as its default agent does."""

    def __init__(self, home, folder=None):
        sentences = get_intents("ru")
        for file in sorted(folder.rglob("*.yaml")) if folder else ():
            merge_dict(sentences, yaml.safe_load(file.read_text("utf-8")))
        self.intents = Intents.from_dict(sentences)
        triggers = {one: {"data": [{"sentences": [one]}]} for one in home.triggers}
        self.triggers = Intents.from_dict({"language": "ru", "intents": triggers})
        for name in re.findall(r"\{(\w+)\}", " ".join(home.triggers)):
            self.triggers.slot_lists[name] = WildcardSlotList(name)
        things = {"name": home.entities, "area": home.areas, "floor": home.floors}
        self.lists = {name: _listed(some) for name, some in things.items()}

    def resolve(self, text):
        """The intent and slots of a text, or None."""
        options = {"intent_context": {"area": {"value": "here", "text": "here"}}, "language": "ru"}
        found = recognize_best(text, self.triggers, language="ru") or recognize_best(
            text, self.intents, slot_lists=self.lists, best_slot_name="name", **options
        )
        if found is None:
            return None
        values = ((name, entity.value) for name, entity in found.entities.items())
        slots = {n: ",".join(v) if isinstance(v, list) else v for n, v in values if v != "here"}
        return found.intent.name, slots

    def drawn_phrases(self, count, seed):
        """Random sentences that it understands, and what each means."""
        rng, drawn = random.Random(seed), 0
        intents = [(s, one) for s in (self.intents, self.triggers) for one in s.intents.values()]
        while drawn < count:
            source, intent = rng.choice(intents)
            block = rng.choice(intent.data)
            rules = source.expansion_rules | block.expansion_rules
            lists = source.slot_lists | self.lists | block.slot_lists
            words = _drawn(rng.choice(block.sentences).expression, rules, lists, rng).split()
            # A name of the wrong domain makes a sentence that it does not understand.
            if meaning := self.resolve(" ".join(words)):
                drawn += 1
                yield " ".join(words), meaning


def _listed(things):
    each = [
        (name, thing.name, {"domain": thing.domain} if thing.domain else {})
        for thing in things
        for name in (thing.name, *thing.aliases)
    ]
    return TextSlotList.from_tuples(each, allow_template=False)


def _drawn(part, rules, lists, rng):
    """One way to say a part of a hassil template."""
    match part:
        case TextChunk():
            return part.text
        case Alternative():
            parts = [rng.choice(part.items)]
        case Permutation():
            parts = rng.sample(part.items, len(part.items))
        case RuleReference():
            parts = [rules[part.rule_name].expression]
        case ListReference() if part.is_inline_range:
            return str(rng.randint(*part.get_inline_range()[:2]))
        case ListReference():
            match values := lists[part.list_name]:
                case TextSlotList():
                    parts = [rng.choice(values.values).text_in]
                case RangeSlotList():
                    return str(rng.randrange(values.start, values.stop + 1, values.step))
                case _:
                    return FREE_TEXT
        case _:
            parts = part.items
    return "".join(_drawn(one, rules, lists, rng) for one in parts)


FREE_TEXT = "борщ"


def drawn_phrases(grammar, count, seed):
    """Random paths as words, with names in any case, and what each means."""
    rng, graph, drawn = random.Random(seed), grammar.graph, 0
    while drawn < count:
        node, path = START, []
        while not (path and END in graph.epsilon_closure[node] and rng.random() < 0.5):
            # A slot's hundreds of words must not crowd out the one word beside it.
            after = [graph.arcs[index] for index in graph.after(node).tolist()]
            groups = {}
            for arc in after:
                groups.setdefault(arc.fill.slot if arc.fill else arc.target, []).append(arc)
            if not groups:
                break
            path.append(rng.choice(rng.choice(list(groups.values()))))
            node = path[-1].target
        if END in graph.epsilon_closure[node]:
            drawn += 1
            words = " ".join(FREE_TEXT if arc.is_text else arc.word for arc in path)
            yield words, grammar.meaning(with_texts(path, [FREE_TEXT] * len(path)))


def misheard_by_assist(assist, vocabulary, count, seed):
    """Of some phrases that Slukh hears, those whose transcript Assist takes for something else."""
    for words, _ in drawn_phrases(grammar_of(vocabulary), count, seed):
        [event] = typed_events(vocabulary, [words])
        is_command = isinstance(event, slukh.Command)
        if not is_command or assist.resolve(event.text) != (event.command, event.slots):
            yield words


def misheard_by_slukh(assist, vocabulary, count, seed):
    """Of some phrases that Assist understands, those that mean something else through Slukh."""
    for words, meaning in assist.drawn_phrases(count, seed):
        [event] = typed_events(vocabulary, [words])
        if not isinstance(event, slukh.Command) or assist.resolve(event.text) != meaning:
            yield words
