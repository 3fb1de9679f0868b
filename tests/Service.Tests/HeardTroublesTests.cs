using Microsoft.Extensions.Time.Testing;
using VirtualPrinter.Star;

namespace VirtualPrinter.Tests;

/// <summary>What is learnt of a real printer from its replies. The bytes are those of Epson's and Star's manuals.</summary>
public sealed class HeardTroublesTests
{
    private readonly FakeTimeProvider clock = new();
    private readonly HeardTroubles troubles;

    public HeardTroublesTests() => troubles = new(clock);

    private string State => troubles.AddTo(new()).ToString();

    [Theory]
    [InlineData("16", "online", 1)]
    [InlineData("1E", "offline, self-recovering error", 1)]
    [InlineData("16", "offline, cover open", 2)]
    [InlineData("32", "offline, paper out", 2)]
    [InlineData("1A 52", "offline, cutter error", 3, 2)]
    [InlineData("1E", "online, paper near its end", 4)]
    [InlineData("1E 7E", "offline, paper out", 1, 4)]
    [InlineData("7E 16", "online", 4, 1)]
    [InlineData("1E 16", "online, paper near its end", 4, 1)]
    [InlineData("1C 00 0F 0F", "offline, paper out")]
    [InlineData("3C 00 00 0F 14 00 03 0F", "online, paper near its end")]
    [InlineData("16", "online", 2, 1)] // A printer that passes over DLE EOT 2 has not said that its cover is open.
    [InlineData("7E", "online")]
    public void A_byte_is_read_by_the_poll_that_it_answers(string replies, string expected, params int[] polls)
    {
        Hear(new EscPosLanguage(), replies, polls);
        Assert.Equal(expected, State);
    }

    [Fact]
    public void A_Star_frame_tells_everything()
    {
        Hear(new StarLanguage(), "23 06 28 00 00 08 00 00 00");
        Assert.Equal("offline, paper out, cover open", State);
        Hear(new StarLanguage(), "23 86 00 00 00 00 00 00 00 00 00");
        Assert.Equal("online", State);
    }

    [Fact]
    public void Each_trouble_lapses_a_minute_after_it_was_last_heard()
    {
        Hear(new EscPosLanguage(), "7E", 4);
        clock.Advance(TimeSpan.FromSeconds(59));
        Hear(new EscPosLanguage(), "1A", 3);
        Assert.Equal("offline, paper out, cutter error", State);
        clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal("offline, cutter error", State);
        clock.Advance(TimeSpan.FromSeconds(59));
        Assert.Equal("online", State);
    }

    private void Hear(ILanguage language, string replies, params int[] polls)
    {
        var queries = polls.Select(topic => new Query(new([0], "") { Topic = topic }, isRealTime: true, isConfirmation: false));
        var answers = new AnswerMatcher(language, (_, _) => { }, new(language, troubles.Note));
        answers.Expect(new(0, [], [.. queries], MayHideQueries: false));
        answers.Read(Bytes(replies));
    }
}
