"""The public names that load on first use, so that a plain lookup starts quickly."""

from ._factors.hanson_koopmans import hanson_koopmans_factor as hanson_koopmans_factor
from ._factors.inverse import k_confidence as k_confidence
from ._factors.inverse import k_coverage as k_coverage
from ._factors.normal import Explanation as Explanation
from ._factors.normal import expectation_factor as expectation_factor
from ._factors.normal import explain as explain
from ._factors.planning import k_sample_size as k_sample_size
from ._factors.planning import planned_sample_size as planned_sample_size
from ._factors.wilks import wilks_confidence as wilks_confidence
from ._factors.wilks import wilks_coverage as wilks_coverage
from ._factors.wilks import wilks_order as wilks_order
from ._factors.wilks import wilks_sample_size as wilks_sample_size
from ._limits.interval import Interval as Interval
from ._limits.normal import lognormal_interval as lognormal_interval
from ._limits.normal import normal_interval as normal_interval
from ._limits.normal import summary_interval as summary_interval
from ._limits.order import hanson_koopmans_interval as hanson_koopmans_interval
from ._limits.order import wilks_interval as wilks_interval
from ._limits.regression import RegressionBand as RegressionBand
from ._limits.regression import regression_band as regression_band
