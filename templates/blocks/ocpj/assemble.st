FUNCTION OcpJAssemble : BOOL (* Internal: merges the pulses of a candidate into a plan; returns whether it passes the exact check *)
VAR_INPUT
	Job : OcpJJobType; (* The move to make *)
	Candidate : OcpJCandidateType; (* The proposal *)
END_VAR
VAR_IN_OUT
	Plan : OcpJPlanType; (* May run only if it passes *)
END_VAR
VAR
	Part : DINT; (* Number of a pulse in the candidate *)
	Pulse : OcpJPulseType; (* That pulse *)
	Direction : LREAL; (* Its sign, or 0 if the candidate has no such pulse *)
	Index : DINT; (* One of its steps *)
	NewStep : OcpJStepType; (* That step *)
	Slot : DINT; (* Its place in Steps *)
	Steps : OcpJStepListType; (* The steps of all pulses *)
END_VAR
Steps.Count := 0;
FOR Part := 0 TO 3 DO
	CASE Part OF
		0:
			Pulse := Candidate.Outer;
			NewStep.Origin := 0.0;
			Direction := 1.0;
		1:
			Pulse := Candidate.Inner;
			NewStep.Origin := Candidate.SecondStart;
			Direction := -1.0;
		2:
			NewStep.Origin := Candidate.ThirdStart;
			Direction := SEL(Candidate.Cruises, 0.0, -1.0);
		3:
			Pulse := Candidate.Outer;
			NewStep.Origin := Candidate.LastStart;
			Direction := 1.0;
	END_CASE;

	(* Pulses can overlap, so each step is sorted in. *)
	IF Direction <> 0.0 THEN
		FOR Index := 0 TO 3 DO
			NewStep.Offset := Pulse.StepTime[Index];
			NewStep.JerkStep := Direction * Pulse.JerkStep[Index];
			Slot := Steps.Count;
			WHILE Slot > 0 DO
				IF Steps.Item[Slot - 1].Origin - NewStep.Origin <= NewStep.Offset - Steps.Item[Slot - 1].Offset THEN
					EXIT;
				END_IF;
				Steps.Item[Slot] := Steps.Item[Slot - 1];
				Slot := Slot - 1;
			END_WHILE;
			Steps.Item[Slot] := NewStep;
			Steps.Count := Steps.Count + 1;
		END_FOR;
	END_IF;
END_FOR;

OcpJAssemble := FALSE;
IF OcpJIntegrate(0.0, 0.0, Job.Velocity, Job.Acceleration, Steps, Plan) THEN
	Plan.Scale := OcpJScale(Job.Target - Job.StartPosition, Plan.Piece[Plan.Count]);
	OcpJAssemble := Plan.Scale <> 0.0;
END_IF;
END_FUNCTION
