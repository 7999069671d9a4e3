{% if is_public -%}
(* The first call fills the tables and takes long: make it while the PLC starts up.
   So does the first call after an online change, which would keep the old tables. *)
{%- else -%}
(* The first call comes from the first call of the outer block, and only fills the tables. *)
{%- endif %}
IF {{ flag }} <> {{ fingerprint }} THEN
{%- for (table, functions) in tables %}
{%- for function in functions.iter() %}
	{{ flag }} := {{ function.name }}({{ table.name }});
{%- endfor %}
{%- endfor %}
{%- for (inner, arguments) in inner_blocks %}
	{{ inner }}({{ arguments }});
{%- endfor %}
{%- if tables.is_empty() %}
	{{ flag }} := {{ fingerprint }};
{%- endif %}
{%- if !is_public %}
	RETURN;
{%- endif %}
END_IF;

{{ body }}
