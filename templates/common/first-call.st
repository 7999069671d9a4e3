{% if is_public -%}
(* The first call fills the tables and takes long: make it while the PLC starts up. *)
{%- else -%}
(* The first call comes from the first call of the outer block, and only fills the tables. *)
{%- endif %}
IF NOT {{ flag }} THEN
{%- for filling in fillings %}
	{{ flag }} := {{ filling.function }}({{ filling.table }});
{%- endfor %}
{%- for inner in inner_blocks %}
	{{ inner.name }}();
{%- endfor %}
{%- if fillings.is_empty() %}
	{{ flag }} := TRUE;
{%- endif %}
{%- if !is_public %}
	RETURN;
{%- endif %}
END_IF;

{{ body }}
