namespace VirtualPrinter.Service;

/// <summary>A stored job's conversation, made ready to play.</summary>
internal static class StoredConversation
{
    public static async Task<StreamFile> Fetch(ApiClient api, string jobId, Terminal terminal)
    {
        var stored = await api.Get<ConversationView>($"api/jobs/{Uri.EscapeDataString(jobId)}/conversation");
        if (stored.Note is not null)
            terminal.Note(stored.Note);

        // The polls before a job may have gone on for hours, so one round stands for each run of them.
        var before = stored.Before.Select(said => Unfold(said, rounds: 1));
        var conversation = new Conversation([.. before, .. stored.Events.Select(said => Unfold(said, said.Repeats ?? 1))]);
        var sent = conversation.Sent();
        if (sent.Length == 0)
            throw new InputException($"Job {jobId} has no bytes to send.");
        return new(sent) { Conversation = stored.Recorded ? conversation : null };
    }

    private static Exchange Unfold(ConversationEvent said, long rounds)
    {
        var bytes = Convert.FromHexString(said.Hex.Replace(" ", ""));
        TimeSpan? at = said.AtMs is { } milliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null;
        return new(at, said.Direction, rounds == 1 ? bytes : [.. Enumerable.Repeat(bytes, (int)rounds).SelectMany(round => round)]);
    }
}
