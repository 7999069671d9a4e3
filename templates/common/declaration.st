{{ pou.heading() }}
{%- for section in pou.sections %}
{{ section.kind }}
{%- for variable in section.variables %}
	{{ variable }}
{%- endfor %}
END_VAR
{%- endfor %}
