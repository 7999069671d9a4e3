(* {{ library.stamp() }} *)
(* To change the library, edit its machine file and generate it again. It was made for:
{%- for parameter in library.parameters %}
	{{ parameter }}
{%- endfor %}
*)
