using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>What real tools print for a job comes back as that job.</summary>
public class PasteToolTests
{
    private static readonly byte[][] Jobs =
    [
        Bytes("1B 40 'cafe babe | 12 34 ab cd  ef| TX: \"50%\" + <b> a\\n #1 // 10:15:02' 0A 'TOTAL 12.50' 0A 1D 56 00 'ab'"),
        [.. Bytes("1D 76 30 00 10 00 20 00 00*100 FF*90 20*66"), .. Noise(256), 0x0A],
        [.. Bytes("'Caf' 82 0A 1B 74 10"), .. Enumerable.Range(0, 256).Select(value => (byte)value)],
    ];

    private static byte[] Noise(int count)
    {
        var bytes = new byte[count];
        new Random(1).NextBytes(bytes);
        return bytes;
    }

    private static StreamFile ReadOutput(string command, Scratch scratch) =>
        StreamFile.Read(Encoding.UTF8.GetBytes(Tools.Run("sh", "-c", $"cd '{scratch.Folder}' && {command}")), BuiltIn.TellingPrefixes);

    private static void AssertGives(byte[] job, StreamFile file, string command) =>
        Assert.True(job.SequenceEqual(file.Bytes), $"{command}: {job.Length} bytes, not {file.Bytes.Length}. {file.HowRead} {file.Note}");

    [TheoryWith("od", "xxd", "hexdump", "socat", "strace", "node", "perl", "py:serial")]
    [InlineData("od job", "od -b job", "od -c job", "od -x job", "od -d job", "od -s job", "od -tx4 job", "od -to4 job", "od -i job")]
    [InlineData("od -tx1 -w8 job")]
    [InlineData("od -tx1 job", "od -Ax -tx1z job", "od -Ad -tx1 job", "od -tu1 job", "od -Ad -td1 job", "od -tx1 -c job", "od -tx2z job")]
    [InlineData("od -v -An -tx1 job", "od -v -An -tu1 job", "od -v -An -td1 job", "od -v -An -b job", "od -v -An -c job")]
    [InlineData("hexdump job", "hexdump -C job", "hexdump -b job", "hexdump -c job", "hexdump -d job", "hexdump -o job", "hexdump -x job")]
    [InlineData("xxd job", "xxd -p job", "xxd -i job", "xxd -i <job", "xxd -g1 -u job", "xxd -g4 job", "xxd -g0 job", "xxd -e job")]
    [InlineData("xxd -b job", "xxd -a job", "xxd -d job", "xxd -c32 job", "xxd -c5 job", "xxd -e -g2 job", "xxd job | cut -c-49")]
    [InlineData("base64 job", "base64 -w0 job", "basenc --base64url job | tr -d =", "basenc --base16 job", "basenc --base2msbf -w0 job")]
    [InlineData("socat -x -u OPEN:job OPEN:/dev/null 2>&1", "socat -b50 -x -v -u OPEN:job OPEN:/dev/null 2>&1")]
    [InlineData(
        "strace -s999 -e read,write dd if=job of=/dev/null status=none 2>&1",
        "strace -tt -xx -s999 -e write dd if=job of=/dev/null bs=50 status=none 2>&1",
        "strace -e write -e write=1 dd if=job of=/dev/null bs=50 status=none 2>&1"
    )]
    [InlineData("py:job", "py:bytearray(job)", "py:list(job)", "py:job.hex()", "py:job.hex(\" \")", "py:ascii(job.decode(\"latin1\"))")]
    [InlineData("py:json.dumps(job.decode(\"latin1\"))", "py:urllib.parse.quote(job)", "py:base64.b64encode(job)")]
    [InlineData("py:pprint.pformat(job)")]
    [InlineData("js:job", "js:new Uint8Array(job)", "js:JSON.stringify(job)", "js:JSON.stringify(new Uint8Array(job))", "js:[...job]")]
    [InlineData("perl -0777 -MData::Dumper -ne '$Data::Dumper::Useqq = 1; print Dumper($_)' job")]
    public void A_tools_output_comes_back_byte_for_byte(params string[] commands)
    {
        using var scratch = new Scratch();
        Assert.All(
            commands.SelectMany(command => Jobs.Select(job => (Command: command, Job: job))),
            one =>
            {
                scratch.Write("job", one.Job);
                AssertGives(one.Job, ReadOutput(InShell(one.Command), scratch), one.Command);
            }
        );
    }

    private static string InShell(string command) =>
        command switch
        {
            ['p', 'y', ':', .. var value] =>
                $"{Tools.Python} -c 'import base64, json, pprint, urllib.parse; job = open(\"job\", \"rb\").read(); print({value})'",
            ['j', 's', ':', .. var value] => "node -e 'buffer.INSPECT_MAX_BYTES = util.inspect.defaultOptions.maxArrayLength = 999;"
                + $" const job = fs.readFileSync(\"job\"); console.log({value})'",
            _ => command,
        };

    [TheoryWith("text2pcap", "tshark", "tcpdump")]
    [InlineData("tshark -r talk.pcap -x")]
    [InlineData("tshark -r talk.pcap -q -z follow,tcp,hex,0")]
    [InlineData("tshark -r talk.pcap -q -z follow,tcp,raw,0")]
    [InlineData("tshark -r talk.pcap -q -z follow,tcp,yaml,0")]
    [InlineData("tshark -r talk.pcap -Y tcp.dstport==9100 -T fields -e tcp.payload", false)]
    [InlineData("tcpdump -nr - -X <talk.pcap")]
    [InlineData("tcpdump -nr - -XX <talk.pcap")]
    [InlineData("tcpdump -nr - -x <talk.pcap")]
    [InlineData("tcpdump -nr - -xx <talk6.pcap")]
    public void A_dump_of_packets_loses_its_headers_and_keeps_its_replies(string command, bool hasReplies = true)
    {
        using var scratch = new Scratch();
        static string Packet(char way, byte[] bytes) => $"{way}\n0000 {BitConverter.ToString(bytes).Replace('-', ' ')}\n";
        scratch.Write("talk", Packet('I', Jobs[0]) + Packet('O', [0x16]) + Packet('I', Jobs[1]) + Packet('I', Jobs[2]));
        const string Make = "text2pcap -q -D -T 50000,9100";
        var file = ReadOutput($"({Make} talk talk.pcap && {Make} -6 fd00::1,fd00::2 talk talk6.pcap) >/dev/null && {command}", scratch);
        AssertGives([.. Jobs.SelectMany(job => job)], file, command);
        Assert.Null(file.Note);
        if (hasReplies)
            Assert.Equal([0x16], file.Conversation!.Exchanges.Single(one => one.Direction == Direction.Out).Bytes);
    }
}
