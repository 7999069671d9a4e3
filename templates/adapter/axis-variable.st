{%- if let Some(axis_type) = axis_type -%}
VAR_IN_OUT
	Axis : {{ axis_type }}; (* The vendor's axis *)
END_VAR
{%- else -%}
VAR_INPUT
	Axis : UDINT; (* The address of the vendor's axis, from ADR *)
END_VAR
{%- endif -%}
