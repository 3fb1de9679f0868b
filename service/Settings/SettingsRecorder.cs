namespace VirtualPrinter.Service;

/// <summary>Stores a change with its journal entry, and with the settings that the next start will compare its own with.</summary>
/// <param name="archive">Takes all three in one commit.</param>
/// <param name="centre">Where the centre is, as <see cref="RunSettings"/> has it.</param>
internal sealed class SettingsRecorder(LocalArchive archive, string? centre)
{
    /// <exception cref="PrinterStateException">The disk does not take it, and it will not be stored later.</exception>
    public async Task Record(LayeredSettings before, LayeredSettings after, string? user)
    {
        var settings = new RunSettings(after.Config, centre);
        List<SettingChange> changes = [.. settings.ChangesSince(new(before.Config, centre)), .. ChangedSecrets(before, after)];
        var now = archive.Clock.GetUtcNow().UtcDateTime;
        await WriteUnlessDiskFails(batch =>
        {
            if (changes.Count > 0)
                batch.Record(now, JournalKinds.Settings, user, new SettingsDetails(changes));
            settings.Save(batch);
            after.Stored.Save(batch);
        });
    }

    /// <summary>One secret looks like another in the journal, so comparing would miss that it changed.</summary>
    private static IEnumerable<SettingChange> ChangedSecrets(LayeredSettings before, LayeredSettings after) =>
        from name in before.Names.Intersect(after.Names)
        let old = before.Printer(name).SnmpCommunity
        let fresh = after.Printer(name).SnmpCommunity
        where old is not null && fresh is not null && old != fresh
        select new SettingChange($"printers.{name}.snmpCommunity", RunSettings.Hidden, RunSettings.Hidden);

    /// <summary>The writer tries a change until the disk takes it. It tells of a fault between tries, so none then writes this.</summary>
    private async Task WriteUnlessDiskFails(Action<Batch> change)
    {
        var failure = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        void NoteFault()
        {
            if (archive.Writer.Fault is { } fault)
                failure.TrySetResult(fault);
        }

        bool TryChange(Batch batch)
        {
            if (failure.Task.IsCompleted)
                return false;
            change(batch);
            return true;
        }

        archive.Writer.FaultChanged += NoteFault;
        try
        {
            NoteFault();
            var writing = archive.Writer.Write(TryChange);
            await Task.WhenAny(writing, failure.Task);
            if (!writing.IsCompleted || !await writing)
                throw new PrinterStateException($"Nothing was changed, since the change cannot be recorded. {await failure.Task}");
        }
        finally
        {
            archive.Writer.FaultChanged -= NoteFault;
        }
    }
}
