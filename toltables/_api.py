"""The public names that load on first use, so that a plain lookup starts quickly."""

from ._factors import Explanation as Explanation
from ._factors import expectation_factor as expectation_factor
from ._factors import explain as explain
from ._hanson_koopmans import hanson_koopmans_factor as hanson_koopmans_factor
from ._interval import Interval as Interval
from ._inverse import k_confidence as k_confidence
from ._inverse import k_coverage as k_coverage
from ._normal_limits import lognormal_interval as lognormal_interval
from ._normal_limits import normal_interval as normal_interval
from ._normal_limits import summary_interval as summary_interval
from ._order_limits import hanson_koopmans_interval as hanson_koopmans_interval
from ._order_limits import wilks_interval as wilks_interval
from ._planning import k_sample_size as k_sample_size
from ._planning import planned_sample_size as planned_sample_size
from ._regression import RegressionBand as RegressionBand
from ._regression import regression_band as regression_band
from ._wilks import wilks_confidence as wilks_confidence
from ._wilks import wilks_coverage as wilks_coverage
from ._wilks import wilks_order as wilks_order
from ._wilks import wilks_sample_size as wilks_sample_size
