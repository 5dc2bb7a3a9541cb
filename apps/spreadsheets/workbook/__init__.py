"""Both directions of the workbook that Riskroom exports."""
