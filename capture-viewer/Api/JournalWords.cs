namespace VirtualPrinter.Viewer;

/// <summary>The journal in plain sentences, for the page and the command line.</summary>
internal static class JournalWords
{
    private const int MostRangesNamed = 5;

    public static string Sentence(JournalEntry entry, TimeZoneInfo zone)
    {
        var who = entry.Facts.User is { Length: > 0 } user ? $" by {user}" : "";
        return entry.Facts.Kind switch
        {
            JournalKinds.Start when entry.DetailsOrNull<StartDetails>() is { } start => $"The service started, version {start.Version}.",
            JournalKinds.Stop => "The service was stopped.",
            JournalKinds.Crash when entry.DetailsOrNull<CrashDetails>() is { } crash =>
                $"The service had ended without a stop, as in a crash or power cut. Last known alive: {Show(crash.LastAlive, zone)}.",
            JournalKinds.Offline or JournalKinds.Online when entry.DetailsOrNull<PrinterDetails>() is { } state =>
                Printer(state, who, zone),
            JournalKinds.Clock when entry.DetailsOrNull<ClockDetails>() is { } clock => Clock(clock, zone),
            JournalKinds.Settings when entry.DetailsOrNull<SettingsDetails>() is { } settings =>
                $"Settings changed{who}: {string.Join("; ", settings.Changes.OfType<SettingChange>().Select(Setting))}.",
            JournalKinds.Reprint when entry.DetailsOrNull<ReprintDetails>() is { } reprint => Reprint(reprint, who),
            JournalKinds.LeftOut when entry.DetailsOrNull<LeftOutDetails>() is { } left => LeftOut(left, who),
            JournalKinds.Reread when Reread.Of(entry) is not null => Rereading(entry.Details<RereadOrder>(), who),
            JournalKinds.Layout when Lesson.Of(entry) is { } lesson => Teaching(lesson, who),
            JournalKinds.Export when entry.DetailsOrNull<ExportDetails>() is { } export => Export(export, who),
            JournalKinds.Salvage => "The archive was salvaged, and the entries just before this one were lost.",
            JournalKinds.Timestamp => "An outside timestamp of the chain's head was stored. Verifying checks it.",
            var kind => $"An entry of kind \"{kind}\"{who}, which this version cannot put in words.",
        };
    }

    /// <summary>As the end of a sentence.</summary>
    private static string Cause(string cause) =>
        cause switch
        {
            OutageCauses.Disk => "jobs could not be stored",
            OutageCauses.Error => "it had an error",
            OutageCauses.Cover => "its cover was open",
            OutageCauses.Paper => "it was out of paper",
            OutageCauses.Feed => "its FEED button was held",
            OutageCauses.Forward => "the real printer was down",
            OutageCauses.Port => "a port could not be served",
            OutageCauses.Flapping => "it kept going offline and online, too often to list",
            _ => cause,
        };

    private static string Show(DateTime time, TimeZoneInfo zone) => Dates.Show(time.ToUniversalTime(), zone);

    private static string Printer(PrinterDetails state, string who, TimeZoneInfo zone)
    {
        var detail = state.Detail is null ? "" : $" ({state.Detail.TrimEnd('.')})";
        var happened = state.Cause is null ? "came back online" : $"went offline: {Cause(state.Cause)}{detail}";
        var panel = who == "" ? "" : $" Set on the panel{who}.";
        var rest = state.Since is { } since ? $" That was at {Show(since, zone)}; changes not listed: {state.Changes:N0}." : "";
        return $"Printer {state.Printer} {happened}.{panel}{rest}";
    }

    private static string Clock(ClockDetails clock, TimeZoneInfo zone)
    {
        var span = $"from {Show(clock.From, zone)} to {Show(clock.To, zone)}";
        return clock.Cause switch
        {
            OutageCauses.Pause => $"The service stood still {span}, as when the machine sleeps.",
            ClockDetails.AcrossRestart => $"The clock went back while the service was not running, {span}.",
            _ when clock.To < clock.From => $"The clock went back {span}.",
            _ => $"The clock jumped ahead {span}, or the machine slept.",
        };
    }

    private static string Setting(SettingChange change) =>
        change switch
        {
            { Old: null } => $"{change.Key} set to {change.New}",
            { New: null } => $"{change.Key} removed (was {change.Old})",
            _ => $"{change.Key} from {change.Old} to {change.New}",
        };

    private static string Reprint(ReprintDetails reprint, string who)
    {
        if (reprint.Missed)
            return $"Job {reprint.Job}, which the real printer behind {reprint.Printer} had missed, was ordered printed{who}.";
        var mark = reprint.Marked ? ", marked COPY" : "";
        if (reprint.Forwarded)
            return $"A reprint of job {reprint.Job} on the real printer behind {reprint.Printer} was ordered{who}{mark}.";
        var copies = reprint.Copies is { Count: > 0 } made ? $" as job {string.Join(", ", made)}" : "";
        return $"Job {reprint.Job} was reprinted on {reprint.Printer}{who}{copies}{mark}.";
    }

    private static string LeftOut(LeftOutDetails left, string who)
    {
        var jobs = left.Count == 1 ? $"Job {left.First}" : $"{left.Count:N0} jobs from {left.First} to {left.Last}";
        return $"{jobs}, which the real printer behind {left.Printer} had missed, {(left.Count == 1 ? "was" : "were")} left out{who}.";
    }

    private static string Rereading(RereadOrder order, string who)
    {
        var named = order.Ranges.Take(MostRangesNamed).Select(range => range[0] == range[1] ? $"{range[0]}" : $"{range[0]} to {range[1]}");
        var more = order.Ranges.Length > MostRangesNamed ? $" and others, {order.Count:N0} in all," : "";
        var jobs = order.Count == 1 ? $"Job {named.First()} was" : $"Jobs {string.Join(", ", named)}{more} were";
        return order switch
        {
            { CodePage: null, Profile: null } => $"{jobs} put back to the code page and profile of capture{who}.",
            { Profile: null } => $"{jobs} reread in code page {order.CodePage}{who}.",
            { CodePage: null } => $"{jobs} reread with profile {order.Profile}{who}.",
            _ => $"{jobs} reread with profile {order.Profile} in code page {order.CodePage}{who}.",
        };
    }

    private static string Teaching(Lesson lesson, string who)
    {
        var figure = lesson.Figure == TaughtFigure.Total ? "total" : "number";
        if (lesson.Rule is not { } rule)
            return $"The rule for the {figure} of printer {lesson.Printer} was forgotten{who}.";
        var side = rule.Side == LabelSide.Above ? "below" : "beside";
        var which = rule.Of > 1 ? $"value {rule.Position} of {rule.Of} " : "";
        return $"Printer {lesson.Printer} was taught{who} that its {figure} is {which}{side} \"{rule.Label}\".";
    }

    private static string Export(ExportDetails export, string who)
    {
        var filters = export
            .Query.Where(filter => filter.Key is not ("mask" or "tz"))
            .Select(filter => $"{(filter.Key == "q" ? "words" : filter.Key)} \"{filter.Value}\"");
        var zone = export.Query.TryGetValue("tz", out var name) ? $", with times in {name}" : "";
        var which = string.Join(", ", filters.DefaultIfEmpty("all jobs"));
        return $"An export as {export.Format.ToUpperInvariant()} was taken{who}: {which}{zone}.";
    }
}
