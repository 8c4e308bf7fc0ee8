import pytest
from pypinyin.contrib.tone_convert import to_tone3
from pypinyin.pinyin_dict import pinyin_dict

from voicezoo import VoicezooError
from voicezoo.plugin import Span, front_end_for
from voicezoo.testing import check_front_end
from voicezoo_mandarin import pinyin
from voicezoo_mandarin.numbers import written_out


def phones(*spans, **lexicon):
    spans = [Span(span) if isinstance(span, str) else span for span in spans]
    found = front_end_for("zh").read(spans, lexicon)
    return [phone for each in found for word in each.words for phone in word.phones]


def of(syllables):
    return [phone for each in syllables.split() for phone in pinyin.phones(each)]


def test_the_contract():
    check_front_end("zh-CN", ["你好，世界。", "我们走吧！"])


def test_the_papers_example_has_an_initial_and_two_toned_halves_in_each_syllable():
    assert " ".join(phones("太棒了")) == "tʰ a˥ i˩ p ɑ˥ ŋ˩ l ə˧ ə˧"


def test_every_syllable_of_the_dictionary_is_read_and_they_differ():
    marked = {each for own in pinyin_dict.values() for each in own.split(",")}
    numbered = {each: to_tone3(each, neutral_tone_with_five=True) for each in marked}
    usual = {m: n for m, n in numbered.items() if set(n) & set("aeiouv") and "ê" not in m}
    del usual["wòng"]  # a dialect's
    assert all(pinyin.syllables(m, toneless=True) == [n] for m, n in usual.items())
    fourth = {n for n in usual.values() if n.endswith("4")}
    assert len({pinyin.phones(n) for n in fourth}) == len(fourth) > 340


@pytest.mark.parametrize(
    ("text", "syllables"),
    [
        ("你好", "ni2 hao3"),
        ("展览馆", "zhan2 lan2 guan3"),
        ("小老虎", "xiao3 lao2 hu3"),
        ("好，好", "hao3 hao3"),
        (
            "一个，一起，第一天，十一，看一看",
            "yi2 ge4 yi4 qi3 di4 yi1 tian1 shi2 yi1 kan4 yi5 kan4",
        ),
        ("这点一定，长期一直，一点五", "zhe4 dian3 yi2 ding4 chang2 qi1 yi4 zhi2 yi1 dian2 wu3"),
        ("一动不动，不要不要", "yi2 dong4 bu2 dong4 bu2 yao4 bu2 yao4"),
        ("一年级，东西方，幸运儿", "yi1 nian2 ji2 dong1 xi1 fang1 xing4 yun4 er2"),
        ("不是，不好，好不好", "bu2 shi4 bu4 hao3 hao3 bu5 hao3"),
        ("银行，行走，音乐，快乐", "yin2 hang2 xing2 zou3 yin1 yue4 kuai4 le4"),
        ("很长，长大，还钱，还有", "hen3 chang2 zhang3 da4 huan2 qian2 hai2 you3"),
        ("跑得快，我得去，慢慢地走", "pao3 de5 kuai4 wo2 dei3 qu4 man4 man4 de5 zou3"),
        ("朋友在哪儿，女儿", "peng2 you5 zai4 nar3 nv3 er2"),
        ("銀行，頭髮，著急，著名", "yin2 hang2 tou2 fa5 zhao2 ji2 zhu4 ming2"),
        ("nǐhǎo, Xī'ān ni3 hao3 ma", "ni2 hao3 xi1 an1 ni2 hao3 ma5"),
    ],
)
def test_readings_and_sandhi(text, syllables):
    assert phones(text) == of(syllables)


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("2024年3月5日", "二零二四年三月五日"),
        ("2021-01-05", "二零二一年一月五日"),
        ("2:05", "两点零五分"),
        ("3.5%", "百分之三点五"),
        ("10-20%", "百分之十到二十"),
        ("第 2 名", "第二名"),
        ("5000年，2000年历史，2000年", "五千年，两千年历史，二零零零年"),
        ("拨打119，电话200个", "拨打幺幺九，电话二百个"),
        ("9:00-9:30", "九点到九点三十分"),
        ("$5-10", "五到十美元"),
        ("1/2", "二分之一"),
        ("-5°C", "零下五摄氏度"),
        ("2个12个第2个", "两个十二个第二个"),
        ("12,010元", "一万两千零一十元"),
        ("¥25.5", "二十五点五元"),
        ("13800138000", "幺三八零零幺三八零零零"),
    ],
)
def test_numbers(text, read):
    assert written_out(text) == read


def test_words_keep_their_script_and_foreign_ones_are_spoken():
    words = front_end_for("zh").transcribe("我們喜歡iPhone", {})
    assert [word.text for word in words] == ["我們", "喜歡", "iPhone"]
    assert "f" in words[-1].phones
    assert pinyin.syllables("café") is pinyin.syllables("José") is None


def test_pinyin_in_a_lexicon_or_a_span_takes_part_in_sandhi():
    assert phones("很单", 单="shan3") == of("hen2 shan3")
    assert phones("很", Span("单", phones="/shǎn/")) == of("hen2 shan3")
    assert phones("VZ好", VZ="声音") == of("sheng1 yin1 hao3")
    with pytest.raises(VoicezooError, match="not pinyin"):
        phones("单", 单="shn3")


def test_a_corpus_may_give_what_was_said():
    def row(given):
        return front_end_for("zh").transcribe_row("知道，你好", {"pinyin": given}, {})

    words = row("zi1 dao4 ni3 hao3")
    assert [(word.text, word.pause) for word in words] == [("知道", True), ("你好", False)]
    assert [phone for word in words for phone in word.phones] == of("zi1 dao4 ni3 hao3")
    assert [word.text for word in row("zi1 dao4")] == ["zi1", "dao4"]
    with pytest.raises(VoicezooError, match="pinyin"):
        row("zi1 dqo4")
