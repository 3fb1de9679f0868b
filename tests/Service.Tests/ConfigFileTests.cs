using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>The config file as people type it and editors save it.</summary>
public sealed class ConfigFileTests : IDisposable
{
    private const string Kitchen = """{ "printers": [{ "name": "Küche" }] }""";
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public void NumbersStandForPortsAndCodePagesAndOneItemForAList()
    {
        var config = Load(
            """
            { "web": { "listen": 8200, "hosts": "shop.example" },
              "printers": [{ "tcp": 9200, "lpd": 1515, "epos": 8080, "snmp": 1161, "status": 9201, "profile": "tsp650",
                             "codePage": 866, "allow": "192.0.2.7", "eposOrigins": "https://till.example" }] }
            """
        );
        var printer = config.Printers[0];
        Assert.Equal(
            "127.0.0.1:9200 127.0.0.1:9201 127.0.0.1:1515 127.0.0.1:8080 127.0.0.1:1161",
            string.Join(' ', Listener.Of(printer).Select(listener => listener.Address))
        );
        Assert.Equal("127.0.0.1:8200", $"{config.Web.EndPoint()}");
        Assert.Equal("cp866", printer.LoadProfile().CodePage);
        Assert.Equal("192.0.2.7", Assert.Single(printer.Allow));
        Assert.Equal("https://till.example", Assert.Single(printer.EposOrigins!));
        Assert.Equal("shop.example", Assert.Single(config.Web.Hosts));
    }

    [Theory]
    [InlineData(@"C:\temp\new", @"C:\\temp\\new")]
    [InlineData(@"C:\Users\shop", @"C:\\Users\\shop")]
    [InlineData(@"C:\users\", @"C:\\users\\")]
    [InlineData(@"C:\\shop\receipts", @"C:\\shop\\receipts")]
    [InlineData(@"archive\shop\new", @"archive\\shop\\new")]
    [InlineData(@"\\nas\receipts", @"\\\\nas\\receipts")]
    public void APathsBackslashesAreExplainedWithAFormThatLoads(string typed, string advised)
    {
        static string With(string data) => $"// As in \"C:\\x\"\r\n{{\r\n  \"data\": \"{data}\", \"ocr\": false }}";
        var message = Refusal(With(typed));
        Assert.Contains("line 3", message);
        Assert.EndsWith($"Write \"data\": \"{advised}\".", message);
        Assert.Contains(advised.Replace(@"\\", @"\"), Load(With(advised)).Data);
    }

    [Theory]
    [InlineData("{ \"printers\": [{ \"tcp\": 1 }],\n\"tcp\": 9100 }", "line 2", "Write \"printers\": [{ \"tcp\": 9100 }].")]
    [InlineData("{\n\n\"listen\": \"8100\" }", "line 3", "Write \"web\": { \"listen\": \"8100\" }.")]
    [InlineData("""{ "snmpCommunity": "hush" }""", "line 1", "[{ \"snmpCommunity\": ... }].")]
    [InlineData("""{ "printers": [{ "allow": [null] }] }""", "printers[0].allow", "a list in [ ] of text in quotes.")]
    [InlineData("""{ "printers": [{ "tcp": true }] }""", "printers[0].tcp", "text in quotes.")]
    [InlineData("\r\n", "is empty", "in { }.")]
    [InlineData("""{ "printers": [{ "baud": 9600.0 }] }""", "printers[0].baud", "without quotes or a point.")]
    [InlineData("{\n“ocr”: false }", "line 2", "Write straight quotes (\").")]
    public void AMistakeIsPlacedAndItsRemedyGiven(string json, string place, string remedy)
    {
        var message = Refusal(json);
        Assert.Contains(place, message);
        Assert.EndsWith(remedy, message);
    }

    [Fact]
    public void EscapesThatAreMeantStay()
    {
        var config = Load("""{ "data": "K\u00FCche\/a", "web": { "certificatePassword": "a\tb\"" } }""");
        Assert.Contains("Küche", config.Data);
        Assert.Equal("a\tb\"", config.Web.CertificatePassword);
    }

    [Fact]
    public void UnicodeIsReadAndALegacyCodePageIsNeverGuessed()
    {
        Assert.Equal("Küche", Load(Kitchen, Encoding.Unicode).Printers[0].Name);
        Assert.Equal("Küche", Load(Kitchen, Encoding.BigEndianUnicode).Printers[0].Name);
        Assert.Equal("Küche", Load("\uFEFF// old Mac\r" + Kitchen).Printers[0].Name);
        Assert.False(Load("// Küche\n{ \"ocr\": false }", Encoding.Latin1).Ocr);
        Assert.Contains("Save the file as UTF-8", Assert.Throws<InputException>(Load(Kitchen, Encoding.Latin1).CheckForServing).Message);
        var folder = Load("""{ "copyTo": "Küche" }""", Encoding.Latin1);
        Assert.Contains("Save the file as UTF-8", Assert.Throws<InputException>(folder.CheckForServing).Message);
    }

    [Fact]
    public void OddValuesThatVersionOneTookKeepTheirMeaning()
    {
        var config = Load("""{ "data": "Küche", "web": { "certificatePassword": "a:\tb", "sessionKey": "ü" } }""", Encoding.Latin1);
        Assert.EndsWith("K\uFFFDche", config.Data);
        Assert.Equal("a:\tb", config.Web.CertificatePassword);
        Assert.Equal("\uFFFD", config.Web.SessionKey);
        if (!OperatingSystem.IsWindows())
            Assert.Equal("/srv/a\tb\n", Load("""{ "data": "/srv/a\tb\n" }""").Data);

        File.WriteAllBytes(path, Encoding.Latin1.GetBytes("""{ "extends": "generic-80", "description": "C:\temp\nKüche" }"""));
        Assert.Equal("C:\temp\nK\uFFFDche", BuiltIn.Profiles.Load(path).Description);
    }

    private string Refusal(string json) => Assert.Throws<InputException>(() => Load(json)).Message;

    private ServiceConfig Load(string json, Encoding? encoding = null)
    {
        File.WriteAllBytes(path, (encoding ?? Encoding.UTF8).GetBytes(json));
        return ServiceConfig.Load(path);
    }
}
