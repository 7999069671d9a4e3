(* Measures this CPU, then drives one axis. In the watch window, set SwitchOn, then Home. Once Mover.Ready shows, set Target and Execute.
   This program is yours: generating the library again leaves it alone. *)

PROGRAM _INIT
	(* Name your axis here. Until then, B&R's blocks report that there is none.
	AxisAddress := ADR(gAxis); *)

	(* Where tables are filled by assignments, the first call takes long. *)
	Mover(Axis := AxisAddress, Enable := FALSE);
	Benchmark(Rounds := 0);
END_PROGRAM

PROGRAM _CYCLIC
{% include "br-x20/project/measure.st" %}

	(* The power stays on until Mover has halted the axis. *)
	Power(Axis := AxisAddress, Enable := SwitchOn OR Mover.State = {{ project.library.constant_prefix() }}AXIS_READY OR Mover.State = {{ project.library.constant_prefix() }}AXIS_HALTING);
	Homing(Axis := AxisAddress, Execute := Home, HomingMode := {{ project.homing_mode }});

	(* Scale is the number of the axis's units in the machine file's unit. *)
	Mover(
		Axis := AxisAddress,
		Enable := SwitchOn,
		Scale := 1.0,
		Execute := Execute,
		Target := Target);

	(* After an error Execute stays TRUE, so that Mover.ErrorID can be read. *)
	IF Mover.Done THEN
		Execute := FALSE;
	END_IF;
END_PROGRAM
