(* {{ library.stamp() }} *)

{{ pou.comment.to_string().trim_start() }}
{{ pou.keyword() }} {{ pou.name }}
{%- for line in pou.body.lines() %}
{% if !line.is_empty() %}	{{ line }}{% endif %}
{%- endfor %}
END_{{ pou.keyword() }}
