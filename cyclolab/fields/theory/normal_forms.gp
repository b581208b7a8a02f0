\\ Groups of ideals as one list, each group sorted by the Hermite normal forms after a change of basis.
sorted_within_groups(change, groups) =
{
  my(sorted = ideals ->
    vecextract(ideals, vecsort([mathnf(change * ideal) | ideal <- ideals], , 1)));
  concat([if(#group < 2, group, sorted(group)) | group <- groups, group != []]);
}
