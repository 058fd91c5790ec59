"""One module for each way of setting out terms. Each takes its numbers through the ledger."""
