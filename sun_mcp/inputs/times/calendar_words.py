"""Months, weekdays and relative days, in the languages that dates most often arrive in.

All are spelt as `spelling.plain` leaves them. The host's locale is never consulted.
"""

MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari stycznia января ocak",
    "february februar fevrier febrero febbraio fevereiro februari lutego февраля subat",
    "march marz maerz mars marzo marco maart marts marca марта mart maret",
    "april avril abril aprile kwietnia апреля nisan",
    "may mai mayo maggio maio mei maj maja мая mayis",
    "june juni juin junio giugno junho czerwca июня haziran",
    "july juli juillet julio luglio julho lipca июля temmuz",
    "august aout agosto augustus augusti sierpnia августа agustos agustus",
    "september septembre septiembre setiembre settembre setembro wrzesnia сентября eylul",
    "october oktober octobre octubre ottobre outubro pazdziernika октября ekim",
    "november novembre noviembre novembro listopada ноября kasim",
    "december dezember decembre diciembre dicembre dezembro desember grudnia декабря aralik",
)
_WEEKDAYS = (
    "monday mon montag lundi lunes lunedi maandag",
    "tuesday tue tues dienstag mardi martes martedi dinsdag",
    "wednesday wed mittwoch mercredi miercoles mercoledi woensdag",
    "thursday thu thur thurs donnerstag jeudi jueves giovedi donderdag",
    "friday fri freitag vendredi viernes venerdi vrijdag",
    "saturday sat samstag samedi sabado sabato zaterdag",
    "sunday sun sonntag dimanche domingo domenica zondag",
)
_RELATIVE_DAYS = {
    -1: "yesterday,gestern,hier,ayer,ieri,ontem,gisteren,昨日,昨天",
    0: "today,now,heute,aujourd'hui,hoy,oggi,hoje,今日,今天",
    1: "tomorrow,demain,manana,domani,amanha,明日,明天",
    2: "day after tomorrow,the day after tomorrow,ubermorgen",
}

HOLIDAYS = {
    "christmas eve": "24 december", "christmas day": "25 december", "christmas": "25 december",
    "xmas": "25 december", "new year's eve": "31 december", "new years eve": "31 december",
    "new year's day": "1 january", "new years day": "1 january", "halloween": "31 october",
    "valentine's day": "14 february",
}  # fmt: skip
WEEKDAYS = {word: index for index, words in enumerate(_WEEKDAYS) for word in words.split()}
RELATIVE_DAYS = {word: days for days, words in _RELATIVE_DAYS.items() for word in words.split(",")}


def month_number(word: str) -> int | None:
    """The month that a name, or its first three letters or more, can only mean."""
    word = word.replace("ı", "i")
    months = [
        number
        for number, names in enumerate(_MONTHS, start=1)
        if any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(word) >= 3 and len(months) == 1 else None
