{% let prefix = project.library.constant_prefix() -%}
(* Measures this CPU, then drives the axes. In the watch window, set SwitchOn, then Home. Once Mover.Ready shows, fill in {% if project.is_route() %}Mover.Point and Mover.PointCount{% else %}Mover.Target{% endif %}, and set Execute.
   This program is yours: generating the library again leaves it alone. *)

PROGRAM _INIT
	(* Name your axes here, in the order of the machine file's axes. Until then, B&R's blocks report that there are none.
{%- for ends in project.ends %}
	AxisAddress{{ loop.index }} := ADR(gAxis{{ loop.index }});
{%- endfor %} *)

	(* Scale is the number of an axis's units in its machine file's unit. *)
{%- for ends in project.ends %}
	Mover.Scale[{{ loop.index }}] := 1.0;
{%- endfor %}

	(* Where tables are filled by assignments, the first call takes long. *)
	Mover({% for ends in project.ends %}Axis{{ loop.index }} := AxisAddress{{ loop.index }}, {% endfor %}Enable := FALSE);
	Benchmark(Rounds := 0);
END_PROGRAM

PROGRAM _CYCLIC
{% include "br-x20/project/measure.st" %}

	(* The power stays on until Mover has halted the axes. *)
{%- for ends in project.ends %}
{%- let number = loop.index %}
	Power{{ number }}(Axis := AxisAddress{{ number }}, Enable := SwitchOn OR Mover.State[{{ number }}] = {{ prefix }}AXIS_READY OR Mover.State[{{ number }}] = {{ prefix }}AXIS_HALTING);
	Homing{{ number }}(Axis := AxisAddress{{ number }}, Execute := Home[{{ number }}], HomingMode := {{ project.homing_mode }});
{%- endfor %}

	Mover({% for ends in project.ends %}Axis{{ loop.index }} := AxisAddress{{ loop.index }}, {% endfor %}Enable := SwitchOn, Execute := Execute);

	(* After an error Execute stays TRUE, so that Mover.ErrorID can be read. *)
	IF Mover.Done THEN
		Execute := FALSE;
	END_IF;
END_PROGRAM
