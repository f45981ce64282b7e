# `check` runs this, once it has filled generated/.

SOURCES := $(wildcard *.v proof/*.v generated/*.v)
COQC := coqc -q -noglob -R . Treeproof

.DELETE_ON_ERROR:

Assumptions.txt: Assumptions.v Main.vo RealTables.vo Agreement.vo
	@$(COQC) $< > $@

%.vo: %.v
	@echo coqc $<
	@$(COQC) $<

.depend: $(SOURCES)
	@coqdep -R . Treeproof $^ > $@

include .depend
