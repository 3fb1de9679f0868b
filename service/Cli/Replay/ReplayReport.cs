namespace VirtualPrinter.Service;

/// <summary>A replay's differences in words.</summary>
internal sealed class ReplayReport(Profile model, TextWriter output)
{
    private const int MostQuestionsNamed = 3;
    private const int MostBytesShown = 32;

    private readonly ReplyWords words = new(model);

    public void Write(ReplyComparison comparison)
    {
        var differences = comparison.Differences;
        foreach (var difference in differences)
        {
            var questions = difference.Questions;
            var only = questions is [var one] ? one : null;
            output.WriteLine(Terminal.Safe($"After {Terminal.Count(only?.End ?? difference.Round.End, "byte")}, {Naming(questions)}"));
            output.WriteLine($"  recorded  {Describe(difference.Recorded?.Answer, only)}");
            output.WriteLine($"  now       {Describe(difference.Now, only)}");
        }

        var missing = differences.Count(difference => difference.Now is null);
        var extra = differences.Count(difference => difference.Recorded is null);
        var changed = differences.Count - missing - extra;
        output.WriteLine($"Replies: {comparison.Same} as recorded, {changed} different, {missing} missing, {extra} extra.");
    }

    /// <summary>For a recording that has no replies to hold them against.</summary>
    public void WriteAlone(ReplyComparison comparison)
    {
        var lines = comparison.Differences.Select(reply => $"Reply {Describe(reply.Now, reply.Questions is [var only] ? only : null)}");
        foreach (var line in lines.DefaultIfEmpty("No reply."))
            output.WriteLine(line);
    }

    private static string Naming(IReadOnlyList<Question> questions)
    {
        if (questions.Count == 0)
            return "unasked";
        var named = string.Join(" or ", questions.TakeLast(MostQuestionsNamed).Select(question => question.Words));
        return questions.Count > MostQuestionsNamed ? $"to {named} or an earlier query" : $"to {named}";
    }

    private string Describe(Answer? answer, Question? question)
    {
        if (answer is not { Bytes: var bytes })
            return "no reply";
        var hex = Mnemonics.Hex(bytes.AsSpan(0, Math.Min(bytes.Length, MostBytesShown)));
        var more = bytes.Length > MostBytesShown ? $" +{bytes.Length - MostBytesShown}" : "";
        return $"{hex}{more}  {Terminal.Safe(words.Of(bytes, question))}";
    }
}
