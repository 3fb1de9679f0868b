namespace VirtualPrinter.Archive;

/// <summary>Runs work that blocks or takes long on a thread of its own. The pool's threads are for answering tills.</summary>
internal static class OwnThread
{
    // With the scheduler hidden, tasks that the work starts or awaits go to the pool as usual.
    private static readonly TaskFactory Tasks = new(
        CancellationToken.None,
        TaskCreationOptions.HideScheduler,
        TaskContinuationOptions.None,
        new Workers()
    );

    public static Task<T> Run<T>(Func<T> work) => Tasks.StartNew(work);

    public static Task Run(Action work) => Tasks.StartNew(work);

    /// <summary>
    /// Keeps a few threads between tasks, since starting one costs as much as drawing a receipt. There is no queue: when all
    /// are busy another is started, so short work never waits for long work. Callers limit how much they run at once.
    /// </summary>
    private sealed class Workers : TaskScheduler
    {
        private const int MostIdle = 8;

        private readonly Stack<Mailbox> idle = new();

        protected override void QueueTask(Task task)
        {
            Mailbox? mailbox;
            lock (idle)
                idle.TryPop(out mailbox);
            if (mailbox is null)
            {
                mailbox = new();
                new Thread(() => Work(mailbox)) { IsBackground = true, Name = "Worker" }.UnsafeStart();
            }

            mailbox.Put(task);
        }

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task> GetScheduledTasks() => [];

        private void Work(Mailbox mailbox)
        {
            do
                RunNext(mailbox);
            while (TryRest(mailbox));
        }

        // A method of its own, so that an idle thread's stack does not keep the last result alive.
        private void RunNext(Mailbox mailbox) => TryExecuteTask(mailbox.Take());

        private bool TryRest(Mailbox mailbox)
        {
            lock (idle)
            {
                if (idle.Count == MostIdle)
                    return false;
                idle.Push(mailbox);
                return true;
            }
        }
    }

    /// <summary>Where one thread waits for its next task.</summary>
    private sealed class Mailbox
    {
        private readonly object gate = new();
        private Task? next;

        public void Put(Task task)
        {
            lock (gate)
            {
                next = task;
                Monitor.Pulse(gate);
            }
        }

        public Task Take()
        {
            lock (gate)
            {
                while (next is null)
                    Monitor.Wait(gate);
                var task = next;
                next = null;
                return task;
            }
        }
    }
}
