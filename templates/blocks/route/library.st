{{ common }}
{% include "blocks/cycles.st" %}
{% include "blocks/positions.st" %}
{% include "blocks/route/types.st" %}
{% include "blocks/route/list_check.st" %}
{% include "blocks/route/sequencer.st" %}
{% include "blocks/route/route.st" %}
{% include "blocks/self_test/verdict.st" %}
{% include "blocks/route/test_case.st" %}
{% include "blocks/route/self_test.st" %}
