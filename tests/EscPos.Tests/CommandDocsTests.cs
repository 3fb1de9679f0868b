namespace VirtualPrinter.Tests;

public class CommandDocsTests
{
    private static string Page()
    {
        var models = EscPosLanguage.Models;
        static string Code(string text) => $"`{text.Replace("|", "\\|")}`";
        var rows = CommandTable
            .Rows.Where(row => row.Family != Family.Data || row.Name == "CR")
            .Select(row =>
                $"| {Code(row.Name)} | {Mnemonics.Hex(row.Prefix)} | {row.FixedLength?.ToString() ?? "varies"} | {row.Summary}{(row.Run is null && !row.IsRealTime ? " (no effect here)" : "")} | "
                + $"{string.Join(" | ", models.Select(model => row.Family != Family.Alien && model.Has(row) ? "yes" : ""))} |"
            );
        var untabled = models
            .DistinctBy(model => string.Concat(model.CodePages))
            .Where(model => model.CodePages.Values.Any(page => CodePages.UpperHalf(page) is null))
            .Select(model =>
                $"- {(model.Name == Profile.DefaultName ? "Epson's numbering" : model.Name)}: "
                + string.Join(
                    ", ",
                    model
                        .CodePages.Where(page => CodePages.UpperHalf(page.Value) is null)
                        .Select(page => $"{page.Key} ({page.Value[CodePages.Untabled.Length..]})")
                )
            );
        return $"""
            # Commands by model

            <!-- Made from the command table. Rewrite it with: VPRINTER_WRITE_DOCS=1 dotnet test tests/EscPos.Tests -->

            Every command here is decoded on every profile. One that the model lacks is carried out with a diagnostic, unless it
            could hide content; a query that it lacks gets no reply. [Profiles and printing](profiles.md) has the rules.

            | Command | Bytes | Length | Does | {string.Join(" | ", models.Select(model => model.Name))} |
            |---|---|---|---|{string.Concat(models.Select(_ => "---|"))}
            {string.Join('\n', rows)}

            ## `ESC t` pages with no table

            No reliable table was found for these. Their bytes from 80 up are drawn as boxes, with a diagnostic.

            {string.Join('\n', untabled)}

            """;
    }

    [Fact]
    public void The_page_of_commands_matches_the_table()
    {
        var path = Path.Combine(Tools.Repository, "docs", "commands.md");
        if (Environment.GetEnvironmentVariable("VPRINTER_WRITE_DOCS") is not null)
            File.WriteAllText(path, Page());
        Assert.Equal(Page(), File.ReadAllText(path), ignoreLineEndingDifferences: true);
    }
}
