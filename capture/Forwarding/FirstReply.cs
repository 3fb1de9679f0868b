namespace VirtualPrinter.Capture;

/// <summary>Waits for the first whole reply on a connection, and ignores the rest.</summary>
internal sealed class FirstReply(ILanguage language)
{
    private readonly TaskCompletionSource<byte[]> whole = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IReplyReader reader = language.NewReplyReader();
    private readonly List<byte> begun = [];

    public Task<byte[]> Whole => whole.Task;

    public void Hear(byte[] bytes)
    {
        foreach (var next in bytes.TakeWhile(_ => !Whole.IsCompleted))
        {
            reader.Read(next);
            begun.Add(next);
            if (reader.IsBetweenReplies)
                whole.SetResult([.. begun]);
        }
    }
}
