TYPE
{%- for item in library.code.structs %}
	{{ item.name }} : STRUCT{{ item.comment }}
	{%- for member in item.members %}
		{{ member }}
	{%- endfor %}
	END_STRUCT;
{%- endfor %}
END_TYPE
