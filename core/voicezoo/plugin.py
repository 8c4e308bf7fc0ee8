"""Everything that a plugin's speaking side imports. Each name is a promise: see docs/reference.md.

A name is imported when it is first used.
"""

from typing import TYPE_CHECKING

from voicezoo.exports import lazily

if TYPE_CHECKING:
    from voicezoo.edits.conversion import Conversion as Conversion
    from voicezoo.edits.conversion import Layout as Layout
    from voicezoo.edits.offsets import STRETCH as STRETCH
    from voicezoo.edits.offsets import VOICING as VOICING
    from voicezoo.edits.offsets import Offsets as Offsets
    from voicezoo.edits.offsets import Shifter as Shifter
    from voicezoo.edits.offsets import Term as Term
    from voicezoo.edits.scaling import principal_coordinates as principal_coordinates
    from voicezoo.edits.transforms import Transforms as Transforms
    from voicezoo.errors import VoicezooError as VoicezooError
    from voicezoo.errors import collected_warnings as collected_warnings
    from voicezoo.errors import require as require
    from voicezoo.errors import unknown as unknown
    from voicezoo.errors import warn as warn
    from voicezoo.formats.files import atomic_file as atomic_file
    from voicezoo.formats.files import make_folder as make_folder
    from voicezoo.formats.labelfiles import LabelFile as LabelFile
    from voicezoo.formats.labelfiles import read_labels as read_labels
    from voicezoo.formats.progress import counted as counted
    from voicezoo.formats.tables import Row as Row
    from voicezoo.formats.tables import read_pairs as read_pairs
    from voicezoo.formats.tables import read_table as read_table
    from voicezoo.formats.tables import write_table as write_table
    from voicezoo.formats.terminal import plain as plain
    from voicezoo.formats.terminal import print_json as print_json
    from voicezoo.formats.terminal import print_table as print_table
    from voicezoo.formats.terminal import tell as tell
    from voicezoo.formats.textfiles import decode_text as decode_text
    from voicezoo.formats.textfiles import printable as printable
    from voicezoo.formats.textfiles import read_text as read_text
    from voicezoo.formats.timings import Timing as Timing
    from voicezoo.formats.wav import pcm as pcm
    from voicezoo.formats.wav import wav_header as wav_header
    from voicezoo.hsmm.acoustics import APERIODICITY as APERIODICITY
    from voicezoo.hsmm.acoustics import DURATION as DURATION
    from voicezoo.hsmm.acoustics import LOWPASS as LOWPASS
    from voicezoo.hsmm.acoustics import NOISE_CUT as NOISE_CUT
    from voicezoo.hsmm.acoustics import PITCH as PITCH
    from voicezoo.hsmm.acoustics import SPECTRUM as SPECTRUM
    from voicezoo.hsmm.acoustics import Vocoder as Vocoder
    from voicezoo.hsmm.acoustics import warp as warp
    from voicezoo.hsmm.arrays import Array as Array
    from voicezoo.hsmm.arrays import Bools as Bools
    from voicezoo.hsmm.arrays import Floats as Floats
    from voicezoo.hsmm.arrays import Ints as Ints
    from voicezoo.hsmm.durations import lay_out as lay_out
    from voicezoo.hsmm.durations import per_frame as per_frame
    from voicezoo.hsmm.durations import state_durations as state_durations
    from voicezoo.hsmm.durations import stretch as stretch
    from voicezoo.hsmm.frontend import FrontEnd as FrontEnd
    from voicezoo.hsmm.generation import generate as generate
    from voicezoo.hsmm.labels import ENGLISH as ENGLISH
    from voicezoo.hsmm.labels import ENGLISH_CARET as ENGLISH_CARET
    from voicezoo.hsmm.labels import ENGLISH_RHVOICE as ENGLISH_RHVOICE
    from voicezoo.hsmm.labels import JAPANESE as JAPANESE
    from voicezoo.hsmm.labels import OTHER as OTHER
    from voicezoo.hsmm.labels import PAUSES as PAUSES
    from voicezoo.hsmm.labels import PHONES as PHONES
    from voicezoo.hsmm.labels import centre_phone as centre_phone
    from voicezoo.hsmm.labels import dialect_of as dialect_of
    from voicezoo.hsmm.labels import family as family
    from voicezoo.hsmm.mlpg import mlpg as mlpg
    from voicezoo.hsmm.mlpg import normal_equations as normal_equations
    from voicezoo.hsmm.modulation import postfilter_taps as postfilter_taps
    from voicezoo.hsmm.phonelabels import phone_name as phone_name
    from voicezoo.hsmm.questions import Questions as Questions
    from voicezoo.hsmm.states import Frames as Frames
    from voicezoo.hsmm.states import Gaussians as Gaussians
    from voicezoo.hsmm.states import States as States
    from voicezoo.hsmm.states import Tracks as Tracks
    from voicezoo.hsmm.text import Span as Span
    from voicezoo.hsmm.text import Word as Word
    from voicezoo.hsmm.trees import Forest as Forest
    from voicezoo.hsmm.trees import Tied as Tied
    from voicezoo.hsmm.trees import asked_questions as asked_questions
    from voicezoo.hsmm.utterance import Utterance as Utterance
    from voicezoo.models.cards import Card as Card
    from voicezoo.models.cards import Record as Record
    from voicezoo.models.cards import StreamCard as StreamCard
    from voicezoo.models.cards import VoiceCard as VoiceCard
    from voicezoo.models.catalogue import Catalogue as Catalogue
    from voicezoo.models.catalogue import confined as confined
    from voicezoo.models.catalogue import find_folder as find_folder
    from voicezoo.models.catalogue import load as load
    from voicezoo.models.catalogue import load_voice as load_voice
    from voicezoo.models.catalogue import no_such_path as no_such_path
    from voicezoo.models.folders import ModelFolder as ModelFolder
    from voicezoo.models.inheritance import plain_voice as plain_voice
    from voicezoo.models.inheritance import speaking_fields as speaking_fields
    from voicezoo.models.model import Model as Model
    from voicezoo.models.model import ModelName as ModelName
    from voicezoo.models.model import nest as nest
    from voicezoo.models.model import part as part
    from voicezoo.models.monophones import Monophones as Monophones
    from voicezoo.models.notices import read_notices as read_notices
    from voicezoo.models.readme import HUB_TAG as HUB_TAG
    from voicezoo.models.space import AcousticSpace as AcousticSpace
    from voicezoo.models.space import Analyser as Analyser
    from voicezoo.models.voice import Voice as Voice
    from voicezoo.speaking.controller import Controller as Controller
    from voicezoo.speaking.controls import Controls as Controls
    from voicezoo.speaking.controls import Ramp as Ramp
    from voicezoo.speaking.descriptions import describe_controls as describe_controls
    from voicezoo.speaking.options import ModelOption as ModelOption
    from voicezoo.speaking.options import Options as Options
    from voicezoo.speaking.options import limits as limits
    from voicezoo.speaking.options import parse_options as parse_options
    from voicezoo.speaking.options import parse_pairs as parse_pairs
    from voicezoo.speaking.plots import figure_file as figure_file
    from voicezoo.speaking.readers import Reader as Reader
    from voicezoo.speaking.speech import Speech as Speech
    from voicezoo.speaking.synthesiser import Synthesiser as Synthesiser
else:
    __getattr__, __dir__ = lazily(__name__)
