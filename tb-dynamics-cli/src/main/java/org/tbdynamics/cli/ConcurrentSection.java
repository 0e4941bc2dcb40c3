package org.tbdynamics.cli;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.tbdynamics.CancelledException;

/**
 * A part of a report that another thread gathers meanwhile. A failure is thrown only when the part is asked for, so the
 * error that a user sees does not depend on which thread was first.
 */
final class ConcurrentSection implements AutoCloseable {
    private final FutureTask<Report> task;

    ConcurrentSection(Consumer<Report> section) {
        Report part = new Report();
        task = new FutureTask<>(() -> section.accept(part), part);
        Thread thread = new Thread(task, "tbdyn-section");
        thread.setDaemon(true);
        thread.start();
    }

    Report get() {
        try {
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancelledException("the analysis was interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }

    /** Stops the work if it is still going on. */
    @Override
    public void close() {
        task.cancel(true);
    }
}
