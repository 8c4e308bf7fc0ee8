"""Words that the dictionary lacks, or whose first entry there is not the usual one."""

from voicezoo_english.tables import table

CORRECTIONS = table(
    "new=n uw1, knew=n uw1, news=n uw1 z, via=v ay1 ax0, inside=ih2 n s ay1 d, "
    "sixteen=s ih0 k s t iy1 n, surprise=s er0 p r ay1 z, your=y ao1 r, yours=y ao1 r z, "
    "irony=ay1 r ax0 n iy0, proceed=p r ax0 s iy1 d, tarry=t eh1 r iy0, abject=ae1 b jh eh2 k t, "
    "recounting=r ih0 k aw1 n t ih0 ng, resigning=r ih0 z ay1 n ih0 ng, celtic=k eh1 l t ih0 k, "
    "buffet=b ax0 f ey1, polish=p aa1 l ih0 sh, diagnoses=d ay2 ax0 g n ow1 s iy0 z, "
    "outcry=aw1 t k r ay2, upright=ah1 p r ay2 t, overcast=ow1 v er0 k ae2 s t, "
    "reverberate=r ih0 v er1 b er0 ey2 t, predate=p r iy2 d ey1 t, perfect=p er1 f ih0 k t, "
    "information=ih2 n f er0 m ey1 sh ax0 n, program=p r ow1 g r ae2 m, email=iy1 m ey2 l, "
    "emails=iy1 m ey2 l z, hundred=hh ah1 n d r ax0 d, cetera=s eh1 t er0 ax0, et=eh1 t, "
    "miz=m ih1 z, missus=m ih1 s ih0 z, messers=m eh1 s er0 z, zeroth=z ih1 r ow0 th, "
    "celsius=s eh1 l s iy0 ax0 s, covid=k ow1 v ih0 d, gif=g ih1 f, json=jh ey1 s ax0 n, "
    "jpeg=jh ey1 p eh2 g, yaml=y ae1 m ax0 l, ascii=ae1 s k iy0, emoji=ih0 m ow1 jh iy0, "
    "github=g ih1 t hh ah2 b, gmail=jh iy1 m ey2 l, linux=l ih1 n ax0 k s, readme=r iy1 d m iy2, "
    "voicezoo=v oy1 s z uw2, hashtag=hh ae1 sh t ae2 g, todo=t ax0 d uw1, wi=w ay1, fi=f ay1, "
    "quinoa=k iy1 n w aa2, hmm=hh ax0 m, shh=sh, psst=p s t, re=r iy1, pre=p r iy1, "
    "gigahertz=g ih1 g ax0 hh er2 t s, seafaring=s iy1 f eh2 r ih0 ng, "
    "pi=p ay1, mu=m y uw1, naira=n ay1 r ax0, kibibyte=k ih1 b iy0 b ay2 t, "
    "mebibyte=m eh1 b iy0 b ay2 t, gibibyte=g ih1 b iy0 b ay2 t, milliamp=m ih1 l iy0 ae2 m p"
)
ACCENTED = table(
    "résumé=r eh1 z ax0 m ey2, resumé=r eh1 z ax0 m ey2, exposé=eh2 k s p ow0 z ey1, "
    "rosé=r ow0 z ey1, pâté=p aa0 t ey1, saké=s aa1 k ey0, à=aa1, olé=ow0 l ey1, "
    "sauté=s ao0 t ey1, sautéed=s ao0 t ey1 d, crème=k r eh1 m, brûlée=b r uw0 l ey1, "
    "jalapeño=hh aa2 l ax0 p ey1 n y ow0, piñata=p ih0 n y aa1 t ax0, señor=s eh0 n y ao1 r, "
    "niño=n iy1 n y ow0, niña=n iy1 n y ax0, são=s aw1, déjà=d ey1 zh aa0, naïve=n ay0 iy1 v"
)
"""Words that their accents tell from others, or help to say."""
