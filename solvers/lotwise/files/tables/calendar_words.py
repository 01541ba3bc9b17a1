"""The names of months, weekdays and lengths of time."""

from collections import defaultdict
from typing import get_args

from lotwise.files.tables.choices import Weekday
from lotwise.files.tables.vocabulary import word_list, words_of

_COMMON_LANGUAGES = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "januari februari maret april mei juni juli agustus september oktober november desember",
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    "一月 二月 三月 四月 五月 六月 七月 八月 九月 十月 十一月 十二月",
)
_OTHER_LANGUAGES = (
    "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień",
    "leden únor březen duben květen červen červenec srpen září říjen listopad prosinec",
    "január február március április május június július augusztus szeptember október november december",
    "ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie",
    "ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik",
    "januari februari marts april maj juni juli augusti september oktober november december",
    "januar februar marec april maj junij julij avgust septembar oktobar novembar decembar",
    "januari februari mac april mei jun julai ogos september oktober november disember",
    "tammikuu helmikuu maaliskuu huhtikuu toukokuu kesäkuu heinäkuu elokuu syyskuu lokakuu marraskuu joulukuu",
    "січень лютий березень квітень травень червень липень серпень вересень жовтень листопад грудень",
    "януари февруари март април май юни юли август септември октомври ноември декември",
    "ιανουάριος φεβρουάριος μάρτιος απρίλιος μάιος ιούνιος ιούλιος αύγουστος σεπτέμβριος οκτώβριος νοέμβριος "
    "δεκέμβριος",
    "يناير فبراير مارس أبريل مايو يونيو يوليو أغسطس سبتمبر أكتوبر نوفمبر ديسمبر",
    "ינואר פברואר מרץ אפריל מאי יוני יולי אוגוסט ספטמבר אוקטובר נובמבר דצמבר",
    "มกราคม กุมภาพันธ์ มีนาคม เมษายน พฤษภาคม มิถุนายน กรกฎาคม สิงหาคม กันยายน ตุลาคม พฤศจิกายน ธันวาคม",
    "ม.ค. ก.พ. มี.ค. เม.ย. พ.ค. มิ.ย. ก.ค. ส.ค. ก.ย. ต.ค. พ.ย. ธ.ค.",
)


def _months(language: str, lengths: tuple[int | None, ...]) -> dict[str, int]:
    """Month numbers by name, cut to each of the lengths. "jui" could be June or July, so it is left out."""
    meanings = defaultdict(set)
    for number, name in enumerate(language.split(), start=1):
        for length in lengths:
            meanings[words_of(name).replace(" ", "")[:length]].add(number)
    return {name: numbers.pop() for name, numbers in meanings.items() if len(numbers) == 1}


MONTHS = {
    **{name: number for names in _OTHER_LANGUAGES for name, number in _months(names, (None,)).items()},
    **{name: number for names in _COMMON_LANGUAGES for name, number in _months(names, (3, 4, None)).items()},
    "mrz": 3,
    "mrt": 3,
    "agt": 8,
    "ags": 8,
}
_ABBREVIATIONS = [_months(names, (3, 4, 5, 6, None)) for names in _OTHER_LANGUAGES]
_IRREGULAR = {"мая": 5, "cvn": 6, "cvc": 7, "maa": 3, "des": 12, "mag": 5, "μαι": 5, "nov": 11, "mei": 5}
MONTHS_BY_LANGUAGE = (
    MONTHS,
    *(_IRREGULAR | _months(names, (*range(3, 10), None)) for names in (*_COMMON_LANGUAGES, *_OTHER_LANGUAGES)),
)
"""With all abbreviations, which are safe where a whole run of labels has to fit."""


def run_of_months(words: list[str]) -> dict[str, int]:
    """Finds abbreviated months if consecutive ones of one language occur. Alone, "LED" is no January."""
    runs = ({word: months[word] for word in words if word in months} for months in _ABBREVIATIONS)
    run = max(runs, key=len)
    is_unbroken = sum(number % 12 + 1 not in run.values() for number in set(run.values())) <= 1
    return run if len(run) > 1 and is_unbroken else {}


SEASONS = word_list("spring, summer, autumn, fall, winter")
WEEKDAY_NAMES: tuple[Weekday, ...] = get_args(Weekday)
WEEKDAYS = frozenset(
    [name[:length] for name in WEEKDAY_NAMES for length in (2, 3, 4, None)]
    + list(word_list("thurs, montag, dienstag, mittwoch, donnerstag, freitag, samstag, sonntag, di, mi, do, so"))
    + list(word_list("lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche"))
    + list(word_list("lunes, martes, miércoles, jueves, viernes, sábado, domingo"))
)

DAY_WORDS = word_list("day, d, tag, jour, dia, giorno, dag, dzień, gün, hari, ngày, день, 日, 일")
WEEK_WORDS = word_list(
    "week, w, wk, cw, kw, woche, semaine, semana, settimana, sem, tydzień, týden, hét, vecka, uge, uke, viikko, hafta, "
    "minggu, tuần, неделя, тиждень, 周, 週, 第周, 第週, 주, 주차"
)
MONTH_WORDS = word_list(
    "month, m, monat, mois, mes, mese, maand, miesiąc, měsíc, hónap, månad, måned, ay, bulan, tháng, месяц, місяць, "
    "月, 月份, 월"
)
YEAR_WORDS = word_list(
    "year, years, yr, jahr, annee, ano, anno, jaar, rok, yil, tahun, год, рік, 年, 年份, 年度, 년, 연도"
)
PERIOD_WORDS = word_list("period, p, t, periode, periodo, bucket, okres, dönem, период")
SPAN_WORDS = (*DAY_WORDS, *WEEK_WORDS, *MONTH_WORDS, *PERIOD_WORDS)
DATE_WORDS = word_list(
    "date, datum, fecha, data, ds, timestamp, datetime, dato, dátum, tarih, tarihi, tanggal, tgl, дата, ημερομηνία, "
    "التاريخ, تاريخ, วันที่, 日期, 日付, 날짜, 일자"
)
