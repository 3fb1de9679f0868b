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
        // A reply ahead of the first poll answers something that is not played, such as the job before.
        var before = stored.Before.SkipWhile(said => said.Direction == Direction.Out);
        var conversation = new Conversation([.. before.Concat(stored.Events).Select(AsExchange)]);
        var sent = conversation.Sent();
        if (sent.Length == 0)
            throw new InputException($"Job {jobId} has no bytes to send.");
        return new(sent) { Conversation = stored.Recorded ? conversation : null };
    }

    private static Exchange AsExchange(ConversationEvent said)
    {
        var bytes = Convert.FromHexString(said.Hex.Replace(" ", ""));
        TimeSpan? at = said.AtMs is { } milliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null;
        return new(at, said.Direction, bytes);
    }
}
