namespace VirtualPrinter.Service;

/// <summary>Sets the folder of copies and the webhook to follow the archive. docs/handing-on.md has the rules.</summary>
internal static class HandOn
{
    /// <summary>In place of a destination: forget its position, so that pruning no longer waits for it.</summary>
    public const string Off = "off";

    public static bool IsPath(string? copyTo) =>
        !string.IsNullOrWhiteSpace(copyTo) && copyTo != Off && !copyTo.Contains("://", StringComparison.Ordinal);

    public static void Check(ServiceConfig config)
    {
        _ = CopyFolder.ParseFormat(config.CopyFormat);
        _ = UrlOf(config);
        _ = GivenKey(config);
        if (config.CopyTo is not (null or Off) && !IsPath(config.CopyTo))
            throw new InputException("copyTo: give a folder's path, or off. A share must be mounted, or on Windows be a UNC path.");
        if (config.CopyTo is { } folder && folder.Contains(JsonFile.Undecodable))
            throw new InputException("copyTo: its letters cannot be told, since it is not in UTF-8. Save the file as UTF-8.");
        if (config.CopyFromJob < 1 || config.WebhookFromJob < 1)
            throw new InputException("copyFromJob and webhookFromJob: give a job's number, from 1.");
    }

    /// <summary>Takes up the positions before it returns, so it is called before any port is served.</summary>
    /// <returns>A task that ends once the service is stopping and the positions are with the archive's writer.</returns>
    public static Task Start(ServiceConfig config, LocalArchive archive, OcrWorker ocr, ILogger log, CancellationToken stopping)
    {
        var reader = new JobReader(archive, config.MaskCards);
        var waits = new JobWaits(ocr, archive.Clock);
        var copyMark = Take(archive, HandOnPositions.Copy, config.CopyTo, config.CopyFromJob);
        var webhookMark = Take(archive, HandOnPositions.Webhook, config.Webhook, config.WebhookFromJob);
        List<Follower> followers = [];
        if (copyMark is not null)
        {
            var root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(config.CopyTo!));
            var format = CopyFolder.ParseFormat(config.CopyFormat);
            var folder = new CopyFolder(root, format, Dates.Zone(config.TimeZone), reader, waits, copyMark);
            followers.Add(new(archive, reader, copyMark, folder, log));
        }

        Webhook? webhook = null;
        if (webhookMark is not null)
        {
            webhook = new(UrlOf(config)!, () => GivenKey(config) ?? KeptKey(archive, log), reader, waits, archive.Clock);
            followers.Add(new(archive, reader, webhookMark, webhook, log));
        }

        List<Func<HandOnStatus>> statuses = [.. followers.Select<Follower, Func<HandOnStatus>>(follower => () => follower.Status)];
        if (config.CopyTo is null && archive.HandOn.Load(HandOnPositions.Copy) is { } copied)
            statuses.Add(() => Paused(archive, HandOnPositions.Copy, "copyTo", copied));
        if (config.Webhook is null && archive.HandOn.Load(HandOnPositions.Webhook) is { } posted)
            statuses.Add(() => Paused(archive, HandOnPositions.Webhook, "webhook", posted));
        archive.HandOn.Statuses = () => statuses.ConvertAll(status => status());
        return Run(followers, webhook, stopping);
    }

    private static async Task Run(List<Follower> followers, Webhook? webhook, CancellationToken stopping)
    {
        using (webhook)
            await Task.WhenAll(followers.Select(follower => follower.Run(stopping)));
    }

    /// <returns>Null for a destination that is not set, or is off.</returns>
    private static Bookmark? Take(LocalArchive archive, string kind, string? destination, long? fromJob)
    {
        if (destination is not (null or Off))
            return new(archive, kind, fromJob);
        if (destination is Off && archive.HandOn.Load(kind) is not null)
            _ = archive.HandOn.Forget(kind);
        return null;
    }

    /// <summary>A destination that an earlier run had. It keeps its place, in case it was left out by mistake.</summary>
    private static HandOnStatus Paused(LocalArchive archive, string kind, string key, HandOnPosition position)
    {
        var backlog = Math.Max(0, archive.Head.Sequence - Math.Max(position.Through, archive.First - 1));
        var fault = $"{key} is no longer set";
        var warning = $"{fault}, and pruning keeps {Terminal.Count(backlog)} for it. Set it again to catch up, or set it to {Off}.";
        return new(kind, "", backlog, fault, 0) { Warnings = backlog == 0 ? [] : [warning] };
    }

    private static Uri? UrlOf(ServiceConfig config) =>
        config.Webhook is null or Off ? null : Webhook.ParseUrl(ServiceConfig.Secret(config.Webhook, "webhook")!);

    private static WebhookKey? GivenKey(ServiceConfig config) =>
        ServiceConfig.Secret(config.WebhookSecret, "webhookSecret") is { } secret ? WebhookKey.Parse(secret, "webhookSecret") : null;

    private static WebhookKey KeptKey(LocalArchive archive, ILogger log)
    {
        var folder = archive.Folder ?? throw new InputException("webhookSecret: an archive without a folder cannot keep one.");
        var key = WebhookKey.KeptIn(folder);
        log.Information("The webhook's secret is in {Path:l}", Path.Combine(folder, WebhookKey.FileName));
        return key;
    }
}
