(* {{ library.stamp() }} *)
{% include "common/types.st" %}
