// "Print the full report" leads to this page with #print. The load event waits for the charts.
addEventListener("load", () => {
  if (location.hash !== "#print") return;
  history.replaceState(null, "", location.pathname + location.search);
  print();
});
