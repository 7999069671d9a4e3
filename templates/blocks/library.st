{{ common }}
{% include "blocks/constants.st" %}
{%- if !solver.is_empty() %}
{{ solver }}
{% include "blocks/segment/segment.st" %}
{%- endif %}
{% include "blocks/move/types.st" %}
{% include "blocks/move/motion_types.st" %}
{% include "blocks/move/wrap.st" %}
{% include "blocks/move/pieces.st" %}
{% include "blocks/move/scale.st" %}
{% include "blocks/fastest/s_curve.st" %}
{{ planner }}
{% include "blocks/move/survey.st" %}
{% include "blocks/fastest/ramps.st" %}
{% include "blocks/fastest/fastest.st" %}
{% include "blocks/move/read_command.st" %}
{% include "blocks/move/jog.st" %}
{% include "blocks/move/commands.st" %}
{% include "blocks/move/brake.st" %}
{% include "blocks/move/starter.st" %}
{% include "blocks/change/replanner.st" %}
{% include "blocks/move/sampler.st" %}
{% include "blocks/move/move.st" %}
{% include "blocks/benchmark.st" %}
{{ line }}{{ self_test }}
