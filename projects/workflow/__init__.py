"""What happens to a project, from draft to decision. `states` has the table of transitions."""
