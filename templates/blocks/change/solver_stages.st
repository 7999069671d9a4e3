
	ELSIF Stage = OCPJ_STAGE_ECHO THEN
		Echo(Now := Moment, AccelerationLimit := Request.Goal.Acceleration, Running := Running, Motion := Motion);
		Fits := Echo.Fits;
		Frame.Earlier := Echo.Ringing;
		Motion.FirstShaped := Motion.Plan.Count + 1;
		Motion.LastCycle := OcpJCycles(Motion.Plan.Duration);
		Stage := OCPJ_STAGE_SURVEY_REST;

	ELSIF Stage = OCPJ_STAGE_PREDICT THEN
		Predictor(Restart := IsNew, Cycle := Request.StartCycle, Motion := Running, Frame := Frame, Budget := Budget);
		Stage := SEL(Predictor.IsReady, Stage, OCPJ_STAGE_GUIDE);

	ELSIF Stage = OCPJ_STAGE_GUIDE THEN
		Start := Predictor.State;
		Start.Position := 0.0;
		Aim := Request.Goal;
		Aim.Target := Aim.Target - SEL(Request.Way = OCPJ_WAY_BRIDGE, 0.0, OCPJ_CAUTION * Running.Delay * Start.Velocity);
		Motion.Plan.Count := 0;
		(* A guide may miss its target a little. *)
		Fastest(Restart := IsNew, Origin := Running.Plan.StartPosition + Predictor.State.Position, Start := Start, Goal := Aim,
			MostSteps := OCPJ_USUAL_STEPS, Plan := Motion.Plan, Budget := Budget);
		Stage := SEL(Fastest.IsReady, Stage, OCPJ_STAGE_SETUP);

	ELSIF Stage = OCPJ_STAGE_SETUP THEN
		Cells := NoCells;
		Cells.Frame := Frame;
		Cells.EndFrame := Frame;
		Setup(Request := Request, Origin := Motion.Plan.StartPosition, Start := Start, FastestTime := Motion.Plan.Duration, Running := Running, Cells := Cells);
		Fits := Setup.Fits;
		Stage := OCPJ_STAGE_GUESS;

	ELSIF Stage = OCPJ_STAGE_GUESS THEN
		FOR Probe := 0 TO OCPJ_LAST_PROBE DO
			Cells.Turn.Re[Probe] := 1.0;
		END_FOR;
		Follow(Moment := Cells.CellTime, Delay := Running.Delay, Frame := Cells.Turn);
		(* A landing is as smooth as it can be. A bridge follows the fastest plan as closely as it can. *)
		IF Request.Way = OCPJ_WAY_BRIDGE THEN
			Ignored := OcpJGuess(Motion.Plan, Cells);
		END_IF;
		Stage := OCPJ_STAGE_SOLVE;

	ELSIF Stage = OCPJ_STAGE_SOLVE THEN
		Solver(Restart := IsNew, Cells := Cells, Budget := Budget);
		Fits := Solver.State <> OCPJ_SOLVER_FAILED;
		Stage := SEL(Solver.State = OCPJ_SOLVER_SOLVED, Stage, OCPJ_STAGE_JOIN);

	ELSIF Stage = OCPJ_STAGE_JOIN THEN
		Fits := OcpJJoinCells(Start, Request.Way = OCPJ_WAY_LANDING AND NOT Request.Goal.IsHalt, Cells, Motion.Plan);
		Motion.Frame := Frame;
		Frame := Cells.EndFrame;
		Frame.Moment := Motion.Plan.Duration;
		Motion.FirstShaped := Motion.Plan.Count + 1;
		Motion.LastCycle := Setup.Cycles;
		Stage := OCPJ_STAGE_SURVEY_REST;
		IF Request.Way = OCPJ_WAY_BRIDGE THEN
			Motion.ShapedCycle := Setup.Cycles;
			Start := Motion.Plan.Piece[Motion.Plan.Count];
			Motion.FirstShaped := OcpJInventPast(Start, Running.Delay, Motion.FirstShaped, Motion.Plan);
			Stage := OCPJ_STAGE_PLAN;
		END_IF;

	ELSIF Stage = OCPJ_STAGE_SURVEY_REST THEN
		Survey(Restart := IsNew, FirstPiece := 0, EndPiece := Motion.FirstShaped - 1, Lag := 0.0,
			Plan := Motion.Plan, Course := Motion.Course, Budget := Budget);
		Stage := SEL(Survey.IsReady, Stage, LastStage);
