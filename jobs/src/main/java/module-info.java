/** Jobs, groups, queues, parallel loops, conditions and locks. */
module dev.tenon.jobs {
  requires transitive dev.tenon.kernel;
  requires jdk.jfr;

  exports dev.tenon.jobs;
  exports dev.tenon.jobs.sync;
}
