"""The refiner's network in PyTorch, on batches. `voicezoo_refiner.network` describes it."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from voicezoo_refiner.features import PLACES, SOURCE
from voicezoo_refiner.network import DILATIONS, GROUP, SOURCE_SEES

_TAPS = {"phones": 5, "source": 7, "filter": 5}


class Block(nn.Module):
    def __init__(self, width: int, taps: int, dilation: int, dropout: float) -> None:
        super().__init__()
        self.dilation, self.dropout = dilation, dropout
        self.taps = nn.Parameter((torch.rand(taps, width) - 0.5) / taps**0.5)
        self.widen, self.narrow = nn.Linear(width, 2 * width), nn.Linear(2 * width, width)
        with torch.no_grad():  # start near to passing the input through
            self.taps[taps // 2] += 0.7
            self.narrow.weight *= 0.3

    def forward(self, values: Tensor) -> Tensor:
        taps, width = self.taps.shape
        # As an image with its channels last, this is several times as fast as `conv1d`.
        mixed = functional.conv2d(
            values.transpose(1, 2)[:, :, None],
            self.taps.T[:, None, None],
            padding=(0, taps // 2 * self.dilation),
            dilation=(1, self.dilation),
            groups=width,
        )
        mixed = functional.layer_norm(mixed[:, :, 0].transpose(1, 2), (width,))
        change = self.narrow(functional.relu(self.widen(mixed)))
        kept = functional.dropout(torch.ones(len(values), 1, width), self.dropout, self.training)
        return torch.addcmul(values, change, kept)


class Trainable(nn.Module):
    def __init__(self, questions: int, columns: int, width: int, dropout: float) -> None:
        super().__init__()

        def stack(name: str, inputs: int, width: int) -> nn.Module:
            blocks = (Block(width, _TAPS[name], each, dropout) for each in DILATIONS[name])
            return nn.Sequential(nn.Linear(inputs, width), *blocks)

        context, narrow = 2 * width // 3, width // 2
        self.phones = stack("phones", questions, context)
        self.source = stack("source", context + GROUP * (PLACES + SOURCE_SEES), narrow)
        self.filter = stack("filter", context + GROUP * (PLACES + columns + SOURCE), width)
        self.source_out = nn.Linear(narrow, GROUP * SOURCE)
        self.filter_out = nn.Linear(width, GROUP * (columns - SOURCE + 1))
        with torch.no_grad():  # start as the voice alone
            for layer in (self.source_out, self.filter_out):
                layer.weight *= 0.05
                layer.bias.zero_()

    def forward(
        self, answers: Tensor, phone: Tensor, places: Tensor, given: Tensor, source: Tensor
    ) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        """Standardised ln F0, the logit of voicing, the other tracks, and ln of the cut's factor.

        The filter is told `source`, the recording's own pitch and voicing.
        """
        crops, frames = phone.shape
        shares = functional.one_hot(phone, answers.shape[1]).float()
        context = shares.view(crops, frames // GROUP, GROUP, -1).mean(2) @ self.phones(answers)

        def over_frames(stack: nn.Module, out: nn.Module, *columns: Tensor) -> Tensor:
            groups = torch.cat(columns, 2).view(crops, frames // GROUP, -1)
            return out(stack(torch.cat([context, groups], 2))).view(crops, frames, -1)

        change = over_frames(self.source, self.source_out, places, given[..., :SOURCE_SEES])
        pitch, voicing = given[..., 0] + change[..., 0], 2 * given[..., 1] + 4 * change[..., 1]
        change = over_frames(self.filter, self.filter_out, places, given, source)
        return pitch, voicing, given[..., SOURCE:] + change[..., :-1], change[..., -1]
