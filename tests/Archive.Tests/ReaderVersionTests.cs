namespace VirtualPrinter.Tests;

public sealed class ReaderVersionTests
{
    /// <summary>
    /// Stored readings are made again only when the reader's version rises. If this fails because the reading was meant to
    /// change, raise <see cref="Reading.CurrentReader"/> and put both new values here.
    /// </summary>
    [Fact]
    public void What_bytes_give_changes_only_with_the_readers_version()
    {
        List<string> all = [SearchKeys.Fingerprint, .. CodePages.Names.Order(StringComparer.Ordinal).Select(name => $"{CodePages.UpperHalf(name)}")];
        string[] profiles = ["generic-80", "generic-58", "tm-t88v", "tm-t20iii", "tp820", "yr0176", "tm-u220", "sunmi", "xprinter"];
        for (var seed = 0; seed < 300; seed++)
        {
            var draft = new JobDraft(new(Jobs.Noon, "default", "tcp", "till"), Random(seed), PowerOn(profiles[seed % profiles.Length]), "cut");
            all.Add($"{draft.Read().Reading} {string.Join(' ', SearchKeys.Of(draft.Link(Head.Genesis)).Order())}");
        }

        Assert.Equal((4, "d7e36b9715239ccd"), (Reading.CurrentReader, Chain.Digest(string.Join('\n', all))[..16]));
    }
}
