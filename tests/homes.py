"""Homes for Home Assistant's sentences, and its own matcher as the judge of transcripts."""

import random

from slukh.graph.arcs import END, START
from slukh.graph.text_paths import with_texts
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


def resolver(home):
    """From a text to an intent and its slots, called as Home Assistant's default agent calls it."""
    from hassil import Intents, TextSlotList, recognize_best  # noqa: PLC0415
    from home_assistant_intents import get_intents  # noqa: PLC0415

    def listed(things):
        each = [
            (name, thing.name, {"domain": thing.domain} if thing.domain else {})
            for thing in things
            for name in (thing.name, *thing.aliases)
        ]
        return TextSlotList.from_tuples(each, allow_template=False)

    intents = Intents.from_dict(get_intents("ru"))
    lists = {"name": listed(home.entities), "area": listed(home.areas)}
    options = {"intent_context": {"area": {"value": "here", "text": "here"}}, "language": "ru"}
    lists["floor"] = listed(home.floors)

    def resolve(text):
        found = recognize_best(text, intents, slot_lists=lists, best_slot_name="name", **options)
        if found is None:
            return None
        values = ((name, entity.value) for name, entity in found.entities.items())
        slots = {n: ",".join(v) if isinstance(v, list) else v for n, v in values if v != "here"}
        return found.intent.name, slots

    return resolve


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
