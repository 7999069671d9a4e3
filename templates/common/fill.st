{% for (index, value) in entries -%}
Table.{{ member }}[{{ index }}] := {{ value }};
{% endfor -%}
{{ name }} := {{ fingerprint }};
