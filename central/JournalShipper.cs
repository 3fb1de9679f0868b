namespace VirtualPrinter.Central;

/// <summary>Sends a shop's journal in order, from the head that the centre holds. Damaged entries are passed over.</summary>
internal sealed class JournalShipper(LocalArchive archive, SiteLink link)
{
    public const int BatchEntries = 100;

    private Head held = Head.Genesis;

    /// <summary>Asks where the centre stands, and compares the newest entry that both sides hold.</summary>
    /// <exception cref="ForkException">The centre holds another journal.</exception>
    public void Resume()
    {
        held = link.ReadJournalHead();
        var end = archive.Journal.Head.Sequence;
        if (held.Sequence > end)
            throw new ForkException($"the centre holds {held.Sequence} journal entries of site {link.Site}, and this archive only {end}");

        foreach (var own in archive.Journal.Read(newestFirst: true).Where(entry => entry.Sequence <= held.Sequence && entry.Fault is null))
        {
            var theirs = own.Sequence == held.Sequence ? held : link.ReadJournalHead(through: own.Sequence);
            if (theirs == own.Head)
                return;
            if (theirs.Sequence == own.Sequence)
                throw new ForkException($"journal entry {own.Sequence} of site {link.Site} differs");
        }
    }

    /// <returns>The entries that the centre has now got; none if it had them all.</returns>
    public List<JournalEntry> ShipOnce()
    {
        var entries = archive.Journal.Read(after: held.Sequence).Where(entry => entry.Fault is null).Take(BatchEntries).ToList();
        if (entries.Count == 0)
            return entries;
        try
        {
            link.AppendJournal(held, entries);
            held = entries[^1].Head;
        }
        catch (ForkException) when (link.ReadJournalHead() != held)
        {
            // A batch whose answer was lost may have landed after all.
            Resume();
        }

        return entries;
    }
}
