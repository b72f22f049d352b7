"""Name a sound by its spelling in an easy word. English sounds are in ARPAbet, the rest in IPA."""

from functools import cache
from typing import NamedTuple

from dtwcheck.phrases import phrase
from dtwcheck.text.inventory import unit_of
from dtwcheck.text.language_sounds import base_language

# "sound:spelling:word"
_EXAMPLES = {
    "en": """
        AA:a:father AE:a:cat AH:u:cup AO:aw:saw AW:ow:cow AY:y:my EH:e:bed ER:ir:bird EY:ay:day
        IH:i:sit IY:ee:see OW:o:go OY:oy:boy UH:oo:book UW:oo:moon B:b:boy CH:ch:chair D:d:dog
        DH:th:this F:f:fish G:g:go HH:h:hat JH:j:jump K:k:key L:l:leg M:m:moon N:n:no NG:ng:sing
        P:p:pen R:r:red S:s:see SH:sh:she T:t:top TH:th:think V:v:van W:w:we Y:y:yes Z:z:zoo
        ZH:s:treasure""",
    "fr": """
        a:a:chat e:é:été ɛ:è:mère i:i:lit o:o:mot ɔ:o:porte u:ou:roue y:u:rue ø:eu:feu
        œ:eu:fleur ə:e:petit ɑ̃:an:sans ɛ̃:in:vin ɔ̃:on:bon p:p:papa b:b:bon t:t:tout d:d:doux
        k:c:cou ɡ:g:gare f:f:feu v:v:vin s:s:sac z:z:zéro ʃ:ch:chat ʒ:j:jour m:m:mot n:n:nez
        ɲ:gn:ligne l:l:lit ʁ:r:rue j:ill:paille w:ou:oui""",
    "es": """
        a:a:casa e:e:mes i:i:sí o:o:sol u:u:luz p:p:pan b:b:bien β:b:lobo t:t:té d:d:dos
        ð:d:nada k:c:casa ɡ:g:gato ɣ:g:lago f:f:feo θ:z:luz s:s:sol x:j:ojo tʃ:ch:ocho m:m:mes
        n:n:no ɲ:ñ:año ŋ:n:tengo l:l:luz ʎ:ll:calle ɾ:r:pero r:rr:perro j:i:bien w:u:agua
        aɪ:ai:aire aʊ:au:auto eɪ:ei:seis""",
    "de": """
        a:a:Mann e:ee:See ɛ:e:Bett i:ie:die ɪ:i:mit o:o:rot ɔ:o:oft u:u:gut ʊ:u:Mund y:ü:Tür
        ø:ö:schön œ:ö:zwölf ə:e:bitte ɐ:er:Vater aɪ:ei:Eis aʊ:au:Haus ɔɪ:eu:neu pʰ:p:Post
        b:b:Bett tʰ:t:Tag d:d:die kʰ:k:Kind ɡ:g:gut f:f:Fisch v:w:wo s:ss:Wasser z:s:See
        ʃ:sch:schön ç:ch:ich x:ch:Buch h:h:Haus ts:z:Zeit m:m:Mann n:n:neu ŋ:ng:lang l:l:lang
        ʁ:r:rot j:j:ja""",
    "it": """
        a:a:casa e:e:sera ɛ:e:bello i:i:vino o:o:sole ɔ:o:cosa u:u:luna p:p:pane b:b:bello
        t:t:tu d:d:due k:c:casa ɡ:g:gatto f:f:fare v:v:vino s:s:sole ʃ:sc:pesce ts:zz:pizza
        dz:z:zero tʃ:c:cena dʒ:g:gelato m:m:mare n:n:no ɲ:gn:bagno l:l:luna ʎ:gl:figlio
        r:r:rosso""",
    "pt": """
        a:a:gato ɐ:a:casa e:ê:você ɛ:é:pé i:i:vida o:ô:avô ɔ:ó:avó u:u:lua ɑ̃:ã:lã ʃ:ch:chá
        ʒ:j:já ɲ:nh:vinho ʁ:rr:carro ɾ:r:caro s:s:sol z:s:casa v:v:vida b:b:bola p:p:pé t:t:gato
        d:d:dado k:c:casa ɡ:g:gato""",
    "ru": """
        a:а:мама o:о:дом u:у:суп i:и:мир ɨ:ы:сын ɛ:э:это p:п:папа b:б:брат t:т:там d:д:дом
        k:к:кот ɡ:г:год s:с:сын z:з:зуб ʃ:ш:школа ʒ:ж:жук ɕ:щ:щи tɕ:ч:чай ts:ц:цирк x:х:хлеб
        r:р:рука l:л:лампа""",
    "ja": """
        a:a:あさ i:i:いぬ ɯ:u:うみ e:e:えき o:o:おと k:k:かさ ɡ:g:がか s:s:さる z:z:かぜ
        ɕ:sh:しま tɕ:ch:ちず dʑ:j:じかん ts:ts:つき t:t:たね d:d:だれ h:h:はな ç:h:ひま
        f:f:ふね b:b:ばら ɾ:r:そら""",
    "zh": """
        p:b:bā pʰ:p:pà t:d:dà tʰ:t:tā k:g:gē kʰ:k:kàn f:f:fàn x:h:hǎo m:m:mā n:n:nǐ ŋ:ng:máng
        l:l:lái tɕ:j:jī tɕʰ:q:qī ɕ:x:xī ʈʂ:zh:zhī ʈʂʰ:ch:chī ʂ:sh:shì ʐ:r:rì ts:z:zì tsʰ:c:cì
        s:s:sì a:a:mā ɑ:a:máng o:o:wǒ ɤ:e:hē ə:e:hěn ɛ:e:xiè i:i:nǐ ɹ̩:i:sì u:u:bù ʊ:o:hóng
        y:ü:nǚ ɝ:er:èr aɪ:ai:lái eɪ:ei:měi aʊ:ao:hǎo oʊ:ou:gǒu j:y:yào w:w:wǒ ɥ:yu:yuè""",
}


class Example(NamedTuple):
    spelling: str
    word: str


@cache
def examples(language: str) -> dict[str, Example]:
    entries = (one.split(":") for one in _EXAMPLES.get(base_language(language), "").split())
    return {sound: Example(spelling, word) for sound, spelling, word in entries}


def example_of(sound: str, language: str = "en") -> Example | None:
    listed = examples(language)
    return listed.get(sound) or listed.get(unit_of(sound, language))


def sound_name(sound: str, language: str = "en", met_in: Example | None = None) -> str:
    """Such as "sh as in she". `met_in` serves where no example is listed, and else the IPA does."""
    example = example_of(sound, language) or met_in
    if example is None:
        return f"/{sound}/"
    return phrase("{spelling} as in {word}", spelling=example.spelling, word=example.word)


def heard_name(sound: str, language: str = "en") -> str:
    """Such as "sh in she", to follow "like"."""
    example = example_of(sound, language)
    if example is None:
        return f"/{sound}/"
    return phrase("{spelling} in {word}", spelling=example.spelling, word=example.word)
