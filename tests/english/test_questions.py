import re
from fnmatch import fnmatchcase

from voicezoo_english.questions import questions

FORMAT = (
    "LL^L-C+R=RR@Seg_Fw_Seg_Bw/A:L-Syl_Stress_L-Syl_Accent_L-Syl_Segs"
    "/B:C-Syl_Stress-C-Syl_Accent-C-Syl_Segs@C-Syl_InWordFw-C-Syl_InWordBw"
    "&C-Syl_InPhraseFw-C-Syl_InPhraseBw#C-Syl_StressedBefore-C-Syl_StressedAfter"
    "$C-Syl_AccentedBefore-C-Syl_AccentedAfter!C-Syl_SinceStress-C-Syl_UntilStress"
    ";C-Syl_SinceAccent-C-Syl_UntilAccent|C-Syl_Vowel/C:R-Syl_Stress+R-Syl_Accent+R-Syl_Segs"
    "/D:L-Word_GPOS_L-Word_Syls/E:C-Word_GPOS+C-Word_Syls@C-Word_InPhraseFw+C-Word_InPhraseBw"
    "&C-Word_ContentBefore+C-Word_ContentAfter#C-Word_SinceContent+C-Word_UntilContent"
    "/F:R-Word_GPOS_R-Word_Syls/G:L-Phrase_Syls_L-Phrase_Words"
    "/H:C-Phrase_Syls=C-Phrase_Words@C-Phrase_InUttFw=C-Phrase_InUttBw|C-Phrase_Tone"
    "/I:R-Phrase_Syls=R-Phrase_Words/J:Utt_Syls+Utt_Words-Utt_Phrases"
)
FIELD = re.compile(r"(?:[LCR]-(?:Syl|Word|Phrase)|Seg|Utt)_[A-Za-z]+|\b(?:LL|RR|[LCR])\b(?!:)")


def test_each_pattern_matches_its_own_field_and_no_other():
    for name, patterns in questions().items():
        field = FIELD.match(name)[0]
        assert re.fullmatch(r"[\w<=-]+", name)
        for pattern in patterns:
            value = re.sub(r"^\*(?:/[A-J]:|.)|(?:/[A-J]:|.)\*$", "", pattern)

            def label(own, others, field=field):
                return FIELD.sub(lambda found: own if found[0] == field else others, FORMAT)

            assert fnmatchcase(label(value, "x"), pattern), name
            # Phones and numbers never share a field, so only fields of one kind can be confused.
            if value.isdigit():
                decoy = re.sub(r"^[^@]*", "x^x-x+x=x", label("x", value))
                assert not fnmatchcase(decoy, pattern), name
            else:
                phones, _, _ = label("x", value).partition("@")
                decoy = f"{phones}@" + label("x", "0").partition("@")[2]
                assert not fnmatchcase(decoy, pattern), name


def test_labels_have_that_format(read):
    shape = FIELD.sub("V", FORMAT)
    pattern = re.escape(shape).replace("V", r"(?:[a-z0-9]+|[LH]-[LH]%)")
    labels = read("Is it here, or is it not?")[0].labels
    assert all(re.fullmatch(pattern, label) for label in labels)


def test_classes_come_from_features():
    assert questions()["C-Nasal"] == ("*-m+*", "*-n+*", "*-ng+*")
    assert questions()["R-Stop_Voiced"] == ("*+b=*", "*+d=*", "*+g=*")
