"""Numbers, dates, times and amounts, written out in characters."""

import re
from collections.abc import Callable

from voicezoo.plugin import require

_DIGITS = str.maketrans("0123456789", "零一二三四五六七八九")
_NUMBER = r"\d+(?:\.\d+)?"
_COUNTED = "个位名只条件本次天年岁点种张家辆台份块元斤米周倍人场部座所层双对杯碗句篇项万亿千百"
_MONEY = {"¥": "元", "$": "美元", "€": "欧元", "£": "英镑"}
_UNITS = {
    "km/h": "公里每小时",
    "km": "公里",
    "kg": "公斤",
    "cm": "厘米",
    "mm": "毫米",
    "ml": "毫升",
}
_UNITS |= {"°C": "摄氏度", "°F": "华氏度", "°": "度", "m2": "平方米", "m": "米", "g": "克"}
_YEAR = r"(?!1000)(?:1\d|2[01])\d\d"
_BEFORE_A_CODE = "拨打|电话|号码|热线|邮编|验证码|密码|尾号|房间号"
_SIGNS = str.maketrans({"+": "加", "=": "等于", "×": "乘", "÷": "除以", "&": "和"})


def digits(text: str) -> str:
    return text.translate(_DIGITS)


def telephone(text: str) -> str:
    return digits(text).replace("一", "幺").replace("-", " ")


def cardinal(text: str) -> str:
    whole, _, fraction = text.partition(".")
    if len(whole) > 12 or (len(whole) > 1 and whole[0] == "0"):
        said = digits(whole)
    else:
        said = require("cn2an", "languages").an2cn(whole)
        said = re.sub("(?<![十零])二(?=[千万亿])", "两", said)
    return f"{said}点{digits(fraction)}" if fraction else said


def _time(found: re.Match[str]) -> str:
    hour = "两" if int(found[1]) == 2 else cardinal(str(int(found[1])))
    minute = f"{cardinal(found[2])}分" if int(found[2]) else ""
    return f"{hour}点{minute}" + (f"{cardinal(found[3])}秒" if int(found[3] or 0) else "")


_RULES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"(?<=[一-鿿]) +(?=\d)|(?<=\d) +(?=[一-鿿])", ""),
    (r"(?<=\d),(?=\d{3}(?!\d))", ""),
    (r"(?<![\d.])(\d{4})([-/.])(1[0-2]|0?[1-9])\2([0-3]?\d)(?!\d)日?", r"\1年\3月\4日"),
    (rf"(?<![\d.]){_YEAR}(?=(?:[-~–至到]{_YEAR})?年(?!的?历史))", lambda found: digits(found[0])),
    (r"(?<!\d)0(\d)(?=[月日号])", r"\1"),
    (r"(?<=:\d\d)[-~–](?=\d\d?:)", "到"),
    (r"(?<!\d)([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?(?!\d)", _time),
    (
        r"(?<![\d.])(?:1[3-9]\d-?\d{4}-?\d{4}|(?:0\d{2,3}|[48]00-\d{3})-\d{4,8})(?![\d元人])",
        lambda found: telephone(found[0]),
    ),
    (
        rf"((?:{_BEFORE_A_CODE})[是为]?)(\d{{3,}})(?![\d.{_COUNTED}多余分])",
        lambda found: found[1] + telephone(found[2]),
    ),
    (r"(?<=\d)-(?=[\d.]+=)", "减"),
    (r"(?<=[\d%零一二三四五六七八九])[-~–](?=[\d零一二三四五六七八九])", "到"),
    (rf"(?<![A-Za-z])[-−](?={_NUMBER} ?°)", "零下"),
    (r"(?<![A-Za-z])[-−](?=\d)", "负"),
    (rf"((?:{_NUMBER}到)?{_NUMBER}) ?%", r"百分之\1"),
    (rf"({_NUMBER}) ?‰", r"千分之\1"),
    (r"(\d+)[/⁄](\d+)", r"\2分之\1"),
    (r"(?<=\d):(?=\d)", "比"),
    (
        rf"([¥$€£]) ?((?:{_NUMBER}到)?{_NUMBER}[万亿]*)元?",
        lambda found: found[2] + _MONEY[found[1]],
    ),
    (rf"(?<=\d) ?({'|'.join(_UNITS)})(?![A-Za-z])", lambda found: _UNITS[found[1]]),
    (rf"(?<![\d.第])2(?=[{_COUNTED}]|小时|分钟|公[里斤]|[美欧]元)(?!年级)", "两"),
    (r"\d+(?:\.\d+){2,}", lambda found: "点".join(map(cardinal, found[0].split(".")))),
    (_NUMBER, lambda found: cardinal(found[0])),
)


def written_out(text: str) -> str:
    text, count = re.subn(r"\d", lambda found: str(int(found[0])), text)  # of any script
    if count:
        for pattern, replacement in _RULES:
            text = re.sub(pattern, replacement, text, flags=re.ASCII)
    return text.translate(_SIGNS)
