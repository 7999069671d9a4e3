{% for (index, value) in entries -%}
Table[{{ index }}] := {{ value }};
{% endfor -%}
{{ name }} := {{ fingerprint }};
