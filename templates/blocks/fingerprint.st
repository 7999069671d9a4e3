VAR CONSTANT
	OCPJ_FINGERPRINT : DINT := {{ fingerprint }}; (* Differs for each library, so that a block notices an online change *)
{%- if has_tables %}
	OCPJ_TABLE_FINGERPRINT : ARRAY[0..0] OF DINT := [{{ fingerprint }}]; (* The same as a table: it stays old if an online change keeps a block's tables *)
{%- endif %}
END_VAR
