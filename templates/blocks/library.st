{% include "blocks/constants.st" %}
{% include "blocks/is_within.st" %}
{% include "blocks/setting.st" %}
{{ solver }}
{% include "blocks/segment/segment.st" %}
{% include "blocks/move/types.st" %}
{% include "blocks/move/read_command.st" %}
{% include "blocks/move/integrate.st" %}
{% include "blocks/move/scale.st" %}
{% include "blocks/move/brake.st" %}
{% include "blocks/move/sampler.st" %}
{{ planner }}
{% include "blocks/move/move.st" %}
{{ self_test }}
