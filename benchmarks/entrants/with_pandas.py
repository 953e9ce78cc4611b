"""The reading of a table in pandas, with its defaults."""

import pandas as pd

from .protocol import serve

serve(W9=pd.read_csv)
