using System.Collections;
using System.Reflection;
using LiteDB;
using LiteDB.Engine;

namespace VirtualPrinter.Archive;

/// <summary>
/// LiteDB made durable. It fsyncs nothing but checkpoints, lets readers starve them, and stays dead after an I/O error;
/// this class seals and syncs each commit, runs checkpoints itself, and reopens the engine. One thread commits.
/// </summary>
internal sealed class Database : IDisposable
{
    private const long CheckpointBytes = 16 << 20;
    private const long ShortLogBytes = 1 << 20;

    /// <summary>LiteDB keeps for good the memory that its largest transaction took. After one of this size it is reopened.</summary>
    private const long LargeCommitBytes = 8 << 20;

    /// <summary>
    /// Lets one thread at a time into LiteDB, and the writer first: readers take the upgradeable lock, which only one can hold.
    /// A query that meets damage closes the engine with no lock, which would fail other threads' queries and can end the process.
    /// </summary>
    private readonly ReaderWriterLockSlim gate = new();
    private readonly BufferedData data;
    private readonly BufferedLog? log;
    private readonly bool readOnly;
    private LiteDatabase? engine;
    private bool holdsLargeCache;
    private int snapshots;

    // LiteDB marks the header of a file that it finds damaged. Such a file must stay as it is.
    private bool dataIsWritable;

    public Database(IDiskFile data, IDiskFile? log, bool readOnly)
    {
        this.readOnly = readOnly;
        this.data = new(data);
        this.log = log is null ? null : new(log, this.data);
        if (!readOnly)
            this.log!.RewriteLastCommit();
    }

    /// <summary>Whether the log ended in a spoilt commit. A crash leaves that; so does a disk that damages the newest one.</summary>
    public bool DroppedCommit => log?.DroppedCommit == true;

    /// <summary>Whether a checkpoint now would take only a few milliseconds.</summary>
    public bool IsLogShort => log is not { Length: > ShortLogBytes };

    /// <summary>Whether the data file ends before its last page, with no log that could hold the rest.</summary>
    public bool IsCutShort =>
        log is not { Length: > 0 }
        && data.Length
            < Read(db => db.Execute("SELECT lastPageID FROM $database").First()["lastPageID"].AsInt64 + 1) * PageStream.PageBytes;

    /// <summary>The query must be finished inside the function, and be short: commits and other queries wait for it.</summary>
    public T Read<T>(Func<LiteDatabase, T> query)
    {
        gate.EnterUpgradeableReadLock();
        try
        {
            return Query(engine ??= Open(), query);
        }
        finally
        {
            gate.ExitUpgradeableReadLock();
        }
    }

    /// <summary>All of the change is on disk when this returns. If it throws, a crash may leave all of it, but never part.</summary>
    public void Commit(Action<LiteDatabase> change)
    {
        var before = log!.Length;
        try
        {
            Exclusively(() =>
            {
                var db = engine ??= Open();
                try
                {
                    db.BeginTrans();
                    change(db);
                    db.Commit();
                }
                catch
                {
                    // No reader may meet an engine that has failed.
                    Close();
                    throw;
                }
            });
            holdsLargeCache |= log.Length - before > LargeCommitBytes;
            log.Sync();
        }
        catch
        {
            // LiteDB may have committed before it threw. Cutting the log back settles that it did not.
            Exclusively(() =>
            {
                Close();
                log.Abandon();
            });
            throw;
        }
    }

    /// <summary>
    /// Moves the log into the data file, if it is long or if forced, unless a backup is reading them. The log is emptied
    /// only after the data file's sync has succeeded, and a second attempt writes every page again.
    /// </summary>
    public void Checkpoint(bool force = false)
    {
        if (log is null || log.Length < (force ? 1 : CheckpointBytes))
            return;
        Exclusively(() =>
        {
            if (snapshots > 0)
                return;
            try
            {
                engine ??= Open();
                dataIsWritable = true;
                engine.Checkpoint();
                log.Trim();
            }
            catch
            {
                data.Abandon();
                Close();
                throw;
            }
            finally
            {
                dataIsWritable = false;
            }

            if (holdsLargeCache)
                Close();
            holdsLargeCache = false;
        });
    }

    /// <summary>Lends the two files as they stand at one commit. Commits go on meanwhile; they only add to the log.</summary>
    public void Snapshot(Action<Stream, Stream> use)
    {
        Stream? committed = null;
        Exclusively(() =>
        {
            snapshots++;
            committed = log?.Committed();
        });
        try
        {
            use(new PageStream(data, () => false, syncsOnFlush: false), committed ?? new MemoryStream());
        }
        finally
        {
            Exclusively(() => snapshots--);
        }
    }

    public void Dispose()
    {
        Exclusively(Close);
        data.Dispose();
        log?.Dispose();
    }

    private static ArchiveException Unreadable(Exception cause) =>
        new(
            $"The archive cannot be read ({cause.Message.TrimEnd('.').ReplaceLineEndings(" ")}). "
                + "If it is damaged, `vprinter salvage` copies what is readable into a new one.",
            cause
        );

    private T Query<T>(LiteDatabase db, Func<LiteDatabase, T> query)
    {
        try
        {
            return query(db);
        }
        catch (Exception e) when (e is not (ArchiveException or OperationCanceledException))
        {
            Close();
            throw Unreadable(e);
        }
    }

    private LiteDatabase Open()
    {
        dataIsWritable = data.Length == 0 && !readOnly;
        try
        {
            var db = new LiteDatabase(
                new LiteEngine(
                    new EngineSettings
                    {
                        DataStream = new PageStream(data, () => dataIsWritable, syncsOnFlush: !readOnly),
                        LogStream = log is null ? new MemoryStream() : new PageStream(log, () => !readOnly, syncsOnFlush: false),
                        Collation = data.Length == 0 ? new("/Ordinal") : null,
                        ReadOnly = readOnly,
                    }
                )
            );
            if (!readOnly && db.CheckpointSize != 0)
            {
                db.CheckpointSize = 0;
                log!.Sync();
            }

            return db;
        }
        catch (Exception e) when (e is not (IOException or OutOfMemoryException))
        {
            throw Unreadable(e);
        }
        finally
        {
            dataIsWritable = false;
        }
    }

    private void Close()
    {
        if (engine is not { } open)
            return;
        engine = null;
        dataIsWritable = false;
        open.Dispose();
        Disarm(open);
    }

    /// <summary>
    /// A transaction that failed inside LiteDB 5.0.21 throws again from its finalizer, which ends the process
    /// (litedb-org/LiteDB#2828). There is no public way to reach it.
    /// </summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA1816", Justification = "The finalizers are another library's.")]
    private static void Disarm(LiteDatabase closed)
    {
        static object Field(object owner, string name) =>
            owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.NonPublic)!.GetValue(owner)!;
        foreach (var transaction in ((IDictionary)Field(Field(Field(closed, "_engine"), "_monitor"), "_transactions")).Values)
            GC.SuppressFinalize(transaction);
    }

    private void Exclusively(Action action)
    {
        gate.EnterWriteLock();
        try
        {
            action();
        }
        finally
        {
            gate.ExitWriteLock();
        }
    }
}
