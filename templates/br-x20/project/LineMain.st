(* Measures this CPU and proves the library on it, then plans moves to and fro along one line. No drive is connected.
   This program is yours: generating the library again leaves it alone. *)

PROGRAM _INIT
	(* Where tables are filled by assignments, a block's first call takes long. *)
	SelfTest();
	Mover(Enable := FALSE);
	Benchmark(Rounds := 0);

	(* With real axes, these must be where they stand as Enable rises. *)
{%- for ends in project.line %}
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
{%- for ends in project.line %}
			Mover.Target[{{ loop.index }}] := SEL(IsOutward, {{ ends[0] }}, {{ ends[1] }});
{%- endfor %}
			Execute := TRUE;
		END_IF;
	END_IF;

	(* CycleTime should come from RTInfo of the library brsystem, so that a change of task class is noticed. *)
	Mover(
		Enable := SelfTest.Done AND SelfTest.Passed,
		CycleTime := TASK_CYCLE,
		Execute := Execute);
END_PROGRAM
