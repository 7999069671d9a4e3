VAR CONSTANT
	OCPJ_FINGERPRINT : DINT := {{ fingerprint }}; (* Differs for each library, so that a block notices an online change *)
END_VAR
