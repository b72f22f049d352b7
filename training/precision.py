"""The number format of training: bfloat16 where the processor has it, for twice the speed."""

import os

import torch

_NATIVE = torch.cpu._is_avx512_bf16_supported() and not os.environ.get("DTWCHECK_FLOAT32")
PRECISION = torch.bfloat16 if _NATIVE else torch.float32
