(* Measures this CPU and proves the library on it, then plans moves to and fro{% if project.is_route() %} through three points{% else %} along one line{% endif %}. No drive is connected.
   This program is yours: generating the library again leaves it alone. *)

PROGRAM _INIT
	(* Where tables are filled by assignments, a block's first call takes long. *)
	SelfTest();
	Mover(Enable := FALSE);
	Benchmark(Rounds := 0);

	(* With real axes, these must be where they stand as Enable rises. *)
{%- for ends in project.ends %}
	Mover.StartPosition[{{ loop.index }}] := {{ ends[0] }};
{%- endfor %}
END_PROGRAM

PROGRAM _CYCLIC
{% include "br-x20/project/measure.st" %}

	IF NOT SelfTest.Done THEN
		SelfTest();
	END_IF;

	(* After an error Execute stays TRUE, so that Mover.ErrorID can be read. *)
	IF Mover.Done THEN
		Execute := FALSE;
		RestingCycles := 0;
	ELSIF Mover.Valid AND NOT Execute THEN
		RestingCycles := RestingCycles + 1;
		IF DINT_TO_LREAL(RestingCycles) * TASK_CYCLE >= PAUSE THEN
			IsOutward := NOT IsOutward;
{%- if project.is_route() %}

			(* The last axis moves out, the others move, and it moves back. Its zone is 40 % of its way; theirs set no bound. *)
{%- for ends in project.ends %}
{%- let number = loop.index %}
{%- if loop.last %}
			Mover.Point[1].Position[{{ number }}] := {{ ends[1] }};
			Mover.Point[2].Position[{{ number }}] := {{ ends[1] }};
			Mover.Point[3].Position[{{ number }}] := {{ ends[0] }};
			Mover.Point[1].Zone[{{ number }}] := 0.4 * ABS(Mover.Point[1].Position[{{ number }}] - Mover.Point[3].Position[{{ number }}]);
{%- else %}
			Mover.Point[1].Position[{{ number }}] := SEL(IsOutward, {{ ends[1] }}, {{ ends[0] }});
			Mover.Point[2].Position[{{ number }}] := SEL(IsOutward, {{ ends[0] }}, {{ ends[1] }});
			Mover.Point[3].Position[{{ number }}] := Mover.Point[2].Position[{{ number }}];
			Mover.Point[1].Zone[{{ number }}] := {{ project.library.constant_prefix() }}WIDEST_ZONE;
{%- endif %}
			Mover.Point[2].Zone[{{ number }}] := Mover.Point[1].Zone[{{ number }}];
{%- endfor %}
			Mover.PointCount := 3;
{%- else %}
{%- for ends in project.ends %}
			Mover.Target[{{ loop.index }}] := SEL(IsOutward, {{ ends[0] }}, {{ ends[1] }});
{%- endfor %}
{%- endif %}
			Execute := TRUE;
		END_IF;
	END_IF;

	(* CycleTime should come from RTInfo of the library brsystem, so that a change of task class is noticed. *)
	Mover(
		Enable := SelfTest.Done AND SelfTest.Passed,
		CycleTime := TASK_CYCLE,
		Execute := Execute);
END_PROGRAM
