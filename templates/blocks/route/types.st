{%- import "blocks/handshake.st" as handshake -%}
VAR CONSTANT
	OCPJ_AXES : DINT := {{ axes.len() }}; (* How many the route has: {{ names }} *)
	OCPJ_MOST_POINTS : DINT := {{ MOST_POINTS }}; (* In one list *)
	OCPJ_POINTS_PER_CYCLE : DINT := {{ points_per_cycle }}; (* So many points of a new list are checked in one cycle *)
	OCPJ_WIDEST_ZONE : LREAL := {{ Real(WIDEST_ZONE) }}; (* The highest Zone. It sets no bound. *)
{%- for axis in axes %}
	OCPJ_AXIS{{ loop.index }}_FINGERPRINT : DINT := {{ axis.fingerprint }}; (* Of the library of axis {{ loop.index }} that the route was generated with *)
{%- endfor %}
	OCPJ_ERROR_POINT_COUNT : DINT := 15; (* ErrorID: PointCount is not from 1 to OCPJ_MOST_POINTS *)
	OCPJ_ERROR_ZONE : DINT := 16; (* ErrorID: a Zone is not a number from 0 to OCPJ_WIDEST_ZONE *)
END_VAR
TYPE
	OcpJPointType : STRUCT (* One point of a route *)
		Position : ARRAY[1..OCPJ_AXES] OF LREAL; (* Absolute{% if is_endless %}; an endless axis takes the shorter way{% endif %} [{{ units }}] *)
		Zone : ARRAY[1..OCPJ_AXES] OF LREAL; (* While the moves to and from the point overlap, each axis is this near to it. All 0 give a stop. [{{ units }}] *)
	END_STRUCT;
	OcpJListType : STRUCT (* Internal: a command to the route *)
		Count : DINT; (* Of its points *)
		Point : ARRAY[1..OCPJ_MOST_POINTS] OF OcpJPointType; (* Leg 1 leads to the first *)
		Frequency : ARRAY[1..OCPJ_AXES] OF LREAL; (* As the user gave it [Hz] *)
		Interrupts : BOOL; (* It does not wait for the axes to stand *)
		DueCycles : LREAL; (* It must take at least so many more cycles, this one included *)
	END_STRUCT;
	OcpJQueueType : STRUCT (* Internal: the commands that have been taken *)
		IsRunning : BOOL; (* Running has not arrived yet. If FALSE, the axes halt. *)
		Running : OcpJListType; (* The list that the axes follow *)
		IsWaiting : BOOL; (* Waiting has not started yet *)
		Waiting : OcpJListType; (* The newest one, while it is checked or waits *)
	END_STRUCT;
	{{ handshake::result_type() }}
	OcpJRangesType : STRUCT (* Internal: what the library of each axis allows, in that axis's unit *)
		Lowest : ARRAY[1..OCPJ_AXES] OF LREAL; (* No point may lie below it *)
		Highest : ARRAY[1..OCPJ_AXES] OF LREAL; (* No point may lie above it *)
		Farthest : ARRAY[1..OCPJ_AXES] OF LREAL; (* Further from zero, LREAL is too coarse for smooth setpoints *)
		Period : ARRAY[1..OCPJ_AXES] OF LREAL; (* The position of an endless axis repeats after this; else 0 *)
		Stroke : ARRAY[1..OCPJ_AXES] OF LREAL; (* The longest single move *)
		Velocity : ARRAY[1..OCPJ_AXES] OF LREAL; (* Limit *)
		Acceleration : ARRAY[1..OCPJ_AXES] OF LREAL; (* Limit *)
		Jerk : ARRAY[1..OCPJ_AXES] OF LREAL; (* Limit *)
		Frequency : ARRAY[1..OCPJ_AXES] OF LREAL; (* The generated one [Hz] *)
	END_STRUCT;
	OcpJLanesType : STRUCT (* Internal: what passes between the route and the move block of each axis *)
		Leg : ARRAY[1..OCPJ_AXES] OF DINT; (* The one that its last command belongs to *)
		IsDue : ARRAY[1..OCPJ_AXES] OF BOOL; (* Its move in the newest leg has not started yet *)
		MayOvershoot : ARRAY[1..OCPJ_AXES] OF BOOL; (* Its last command has given it a new target in mid-move *)
		Execute : ARRAY[1..OCPJ_AXES] OF BOOL; (* This and the next three are inputs of the move block *)
		Target : ARRAY[1..OCPJ_AXES] OF LREAL; (* Within the period, if there is one *)
		Halt : ARRAY[1..OCPJ_AXES] OF BOOL; (* Its leg was given up *)
		Share : ARRAY[1..OCPJ_AXES] OF LREAL; (* Its Override *)
		Position : ARRAY[1..OCPJ_AXES] OF LREAL; (* This and the rest are its outputs after the last cycle *)
		Moving : ARRAY[1..OCPJ_AXES] OF BOOL; (* It has a plan *)
		Busy : ARRAY[1..OCPJ_AXES] OF BOOL; (* Its command has not ended *)
		Replanning : ARRAY[1..OCPJ_AXES] OF BOOL; (* That plan may still change *)
		RemainingTime : ARRAY[1..OCPJ_AXES] OF LREAL; (* Of that plan [s] *)
		EndPosition : ARRAY[1..OCPJ_AXES] OF LREAL; (* Of that plan *)
		ErrorID : ARRAY[1..OCPJ_AXES] OF DINT; (* Why it has refused its command *)
	END_STRUCT;
END_TYPE
