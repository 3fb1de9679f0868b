namespace VirtualPrinter.Tests;

/// <summary>A log that has grown long enough to have zeros written ahead of its commits.</summary>
public sealed class LogRoomTests
{
    private const int Page = PageStream.PageBytes;

    private readonly MemoryDisk disk = new();

    /// <summary>Commits until one has lengthened the log by its room.</summary>
    /// <returns>How many commits that took.</returns>
    private int CommitUntilRoom(Database database)
    {
        var commits = 0;
        long before;
        do
        {
            before = disk.Log.Length;
            Commit(database, ++commits);
        } while (disk.Log.Length - before < 100 * Page);
        return commits;
    }

    private static void Commit(Database database, int number) =>
        database.Commit(db =>
        {
            db.SetMeta("number", number);
            db.SetMeta("filling", new byte[8 * Page]);
        });

    private static Database Open(MemoryDisk from) => new(from.Data, from.Log, readOnly: false);

    private static int NumberIn(Database database) => database.Read(db => db.GetMeta("number")!.AsInt32);

    [Fact]
    public void Commits_fill_the_room_and_it_is_not_taken_for_a_spoilt_one()
    {
        using var database = Open(disk);
        var commits = CommitUntilRoom(database);
        var length = disk.Log.Length;
        Commit(database, commits + 1);
        Assert.Equal(length, disk.Log.Length);
        using var reopened = Open(disk.AfterPowerCut());
        Assert.Equal((commits + 1, false), (NumberIn(reopened), reopened.DroppedCommit));
    }

    [Fact]
    public void A_wiped_end_is_not_taken_for_room()
    {
        using var database = Open(disk);
        var commits = CommitUntilRoom(database);
        var end = LastSealAt(disk.Log.Synced);
        Commit(database, commits + 1);
        var log = disk.Log.Synced.ToArray();
        log.AsSpan(end).Clear();
        using var reopened = Open(new(disk.Data.Synced, log));
        Assert.Equal((commits, true), (NumberIn(reopened), reopened.DroppedCommit));
    }

    [Fact]
    public void A_power_cut_at_any_step_keeps_what_was_confirmed_and_the_log_goes_on()
    {
        using var database = Open(disk);
        var confirmed = CommitUntilRoom(database);
        var chance = new Random(1);
        disk.OnStep = () =>
        {
            var after = disk.AfterPowerCut(chance);
            using var restarted = Open(after);
            Assert.InRange(NumberIn(restarted), confirmed, confirmed + 1);
            Commit(restarted, -1);
            using var again = Open(after.AfterPowerCut());
            Assert.Equal((-1, false), (NumberIn(again), again.DroppedCommit));
        };

        // Through all of this room, and the making of the next.
        for (var length = disk.Log.Length; disk.Log.Length == length; confirmed++)
            Commit(database, confirmed + 1);
    }

    [Fact]
    public void Salvage_takes_room_for_no_loss_and_its_seal_for_no_confirmation()
    {
        using var database = Open(disk);
        var commits = CommitUntilRoom(database);
        Commit(database, commits + 1);
        static int NumberFound(DamagedFile file) =>
            file.Documents().Single(found => found.Document["_id"] == "number").Document["value"].AsInt32;
        var whole = new DamagedFile(disk.Data, disk.Log);
        Assert.Equal((commits + 1, false), (NumberFound(whole), whole.MayHaveLostCommit));

        // An early commit is damaged, and a power cut kept the last one's final page from the disk.
        var log = disk.Log.Synced.ToArray();
        log.AsSpan(LastSealAt(log) - Page, Page).Clear();
        log.AsSpan(Page, Page).Clear();
        var damaged = new DamagedFile(disk.Data, new MemoryDisk(log: log).Log);
        Assert.Equal((commits, true), (NumberFound(damaged), damaged.MayHaveLostCommit));
    }

    [Fact]
    public void A_disk_too_full_for_more_room_confirms_nothing_and_the_log_goes_on()
    {
        using var database = Open(disk);
        var confirmed = CommitUntilRoom(database);
        disk.IsFull = true;
        Assert.Throws<IOException>(() =>
        {
            for (; confirmed < 1000; confirmed++)
                Commit(database, confirmed + 1);
        });
        using (var restarted = Open(disk.AfterKill()))
            Assert.Equal((confirmed, false), (NumberIn(restarted), restarted.DroppedCommit));
        disk.IsFull = false;
        Commit(database, -1);
        using var again = Open(disk.AfterPowerCut());
        Assert.Equal((-1, false), (NumberIn(again), again.DroppedCommit));
    }

    private static int LastSealAt(byte[] log) => Page * log.Chunk(Page).ToList().FindLastIndex(page => Seal.Read(page) is not null);
}
