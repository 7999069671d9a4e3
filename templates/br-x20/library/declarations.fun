(* {{ library.stamp() }} *)
{%- for pou in library.code.pous %}

{{ pou.heading() }}
{%- for section in pou.sections %}
	{{ section.kind }}
	{%- for variable in section.variables %}
		{{ variable.to_string().replace("\n", "\n\t") }}
	{%- endfor %}
	END_VAR
{%- endfor %}
END_{{ pou.keyword() }}
{%- endfor %}
