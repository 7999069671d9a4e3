{% include "adapter/constants.st" %}
{%- match adapter %}
{%- when Adapter::MappMotion %}
{% include "adapter/vendors/mapp-motion.st" %}
{%- when Adapter::Acp10 %}
{% include "adapter/vendors/acp10.st" %}
{%- when Adapter::TwincatNc %}
{% include "adapter/vendors/twincat-nc.st" %}
{%- when Adapter::Softmotion %}
{% include "adapter/vendors/softmotion.st" %}
{%- endmatch %}
{% include "adapter/mapping.st" %}
{% include "adapter/gate.st" %}
{% include "adapter/link.st" %}
{%- if links.len() == 1 %}
{% include "adapter/axis.st" %}
{%- else %}
{% include "adapter/axes.st" %}
{%- endif %}
