namespace VirtualPrinter.Tests;

/// <summary>One job as programs, logs and manuals write it.</summary>
internal static class PasteSamples
{
    public const string Job = "1B 40 1B 61 01 'Hi' 82 0A 1D 56 00";

    public static string[] All { get; } =
    [
        "{0x1B, 0x40, 27, 'a', 1, 'H', 'i', 0x82, 10, 0x1D, 0x56, 0}",
        "byte[] job = new byte[12] { 27, 64, /* centre, 1 */ 27, 97, 1, 72, 105, 130, 10, // 3 more\n 29, 86, 0 };\n"
            + "port.Write(job, 0, 12);",
        "new byte[] { 27, 64, 27, (byte) 'a', 1, 72, 105, (byte) 0x82, 10, 29, 86, 0 }",
        "new byte[] { ESC, '@', ESC, 'a', 1, 72, 105, -126, LF, GS, 'V', 0 }",
        "const uint8_t job[] PROGMEM = { 033, 0100, 033, 0141, 0b1, 72, 105, 130, '\\n', 29, 86, '\\0' };",
        "job := []byte{0x1b, 0x40, 0x1b, 0x61, 0x1, 0x48, 0x69, 0x82, 0xa, 0x1d, 0x56, 0x0}",
        "[27 64 27 97 1 72 105 130 10 29 86 0]",
        "let job: [u8; 12] = [0x1b_u8, b'@', 27u8, 97, 1, 72, 105, 130, 10, 29, 86, 0];",
        "let job = vec![27, 64, 27, 97, 1, 72, 105, 130, 10, 29, 86, 0];",
        "let job: [UInt8] = [0x1B, 0x40, 0x1B, 0x61, 1, 72, 105, 130, 10, 29, 86, 0]",
        "val job = byteArrayOf(0x1B, 0x40, 0x1B, 'a'.code.toByte(), 1, 72, 105, 0x82.toByte(), 10, 29, 86, 0)",
        "Uint8Array(12) [\n  27, 64, 27, 97, 1, 72,\n  105, 130, 10, 29, 86, 0\n]",
        "Buffer.from([27, 64, 27, 97, 1, 72, 105, 130, 10, 29, 86, 0])",
        """{"type":"Buffer","data":[27,64,27,97,1,72,105,130,10,29,86,0]}""",
        """{"0":27,"1":64,"2":27,"3":97,"4":1,"5":72,"6":105,"7":130,"8":10,"9":29,"10":86,"11":0}""",
        "[byte[]]$job = 0x1B,0x40,0x1B,0x61,1,72,105,130,10,29,86,0",
        "Dim job() As Byte = {&H1B, &H40, 27, 97, 1, 72, 105, &H82, 10, _\n 29, 86, 0} ' cut, 1",
        "($1B, $40, $1B, $61, $01, $48, $69, $82, $0A, $1D, $56, $00)",
        """pack("C*", 27, 64, 27, 97, 1, 72, 105, 130, 10, 29, 86, 0)""",
        "Serial.write(27); Serial.write(64); delay(50);\nSerial.write(27); Serial.write('a'); Serial.write(1); Serial.print(\"Hi\");\n"
            + "Serial.write(0x82); Serial.write(10); Serial.write(29); Serial.write(86); Serial.write((byte)0);",
        @"bytearray(b'\x1b@\x1ba\x01Hi\x82\n\x1dV\x00')",
        "ESC = b'\\x1b'\njob = ESC + b'@' + ESC + b'a' + bytes([1]) + \\\n  b'Hi\\x82\\n' b'\\x1dV\\0'\nsock.sendall(job)",
        @"""\u001b@\u001ba\u0001Hi\u0082\n\u001dV\u0000""",
        @"{""printer"": ""bar"", ""copies"": 2, ""data"": ""\u001b@\u001ba\u0001Hi\u0082\n\u001dV\u0000""}",
        @"""\u{1B}@\u{1B}a\u{1}Hi\u{82}\n\u{1D}V\0""",
        @"Buffer.from('\x1b@\x1ba\x01' + `Hi\x82\n` + '\x1dV\0', 'latin1')",
        @"write(fd, ""\033@\033a\1"" ""Hi\202\n\035V\0"", 12);",
        @"$job = chr(27) . ""@"" . ""\ea"" . chr(1); $job .= ""Hi\x82\n"" . chr(0x1D) . 'V' . chr(0);",
        @"print ""\e\@\c[a\x{1}Hi\x82\n\x1dV\0"";",
        @"printf '\033@\033a\001Hi\202\n\035V\000' | nc printer 9100",
        @"echo -ne '\e@\ea\01Hi\0202\n\x1dV\x00' > /dev/usb/lp0",
        @"echo -n $'\e@\ea\001Hi\202\n\x1dV\x00'",
        "#27'@'#27'a'#1'Hi'#130#10#29'V'#0",
        "Job := #$1B#$40 + #$1B'a'#$01 + 'Hi' + #$82#$0A#$1D#$56#$00;",
        """Chr(27) & "@" & Chr$(&H1B) & "a" & ChrW(1) & "Hi" & Chr(130) & vbLf & Chr(29) & "V" & Chr(0)""",
        """(char)27 + "@" + (char)27 + "a" + (char)1 + "Hi" + (char)130 + "\n" + (char)29 + "V" + (char)0""",
        "String.fromCharCode(27, 64, 27, 97, 1) + 'Hi' + String.fromCharCode(130, 10, 29, 86, 0)",
        @"\x1b@\x1ba\x01Hi\x82\n\x1dV\x00",
        "bytes.fromhex('1b401b61014869820a1d5600')",
        "Buffer.from('G0AbYQFIaYIKHVYA', 'base64')",
        """{"type": "raw", "content": "G0AbYQFIaYIKHVYA"}""",
        "data:application/octet-stream;base64,G0AbYQFIaYIKHVYA",
        "-----BEGIN CERTIFICATE-----\r\nG0AbYQFIaYIKHVYA\r\n-----END CERTIFICATE-----\r\n",
        "<ESC>@<ESC>a<SOH>Hi<0x82><LF>\n<GS>V<NUL>",
        "[ESC]@[ESC]a[1]Hi[130]\n[GS]V[NUL]",
        "<1B>@<1B>a<01>Hi<82><0A><1D>V<00>",
        "ESC \"@\"\nESC \"a\" 1\n\"Hi\" 82h LF\nGS \"V\" 0",
        "ESC @ ESC a 1 \"Hi\" 130 LF GS V 0",
        "^[@^[a^AHiM-^B\n^]V^@",
        "%1B%40%1Ba%01Hi%82%0A%1DV%00",
        "1b:40:1b:61:01:48:69:82:0a:1d:56:00",
        "0000\t1b 40 1b 61 01 48 69 82  0a 1d 56 00               .@.a.Hi...V.\r\n",
        "Offset(h) 00 01 02 03 04 05 06 07\n\n00000000  1B 40 1B 61 01 48 69 82  .@.a.Hi‚\n00000008  0A 1D 56 00              ..V.",
        "\n   Label: C:\\job.bin\n\n          Offset Bytes                                           Ascii\n"
            + "                 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n          ------ ----------- -----\n"
            + "0000000000000000 1B 40 1B 61 01 48 69 82 0A 1D 56 00             �@�a�Hi���V \n",
        "Hexadecimal Dump\n1B 40 1B 61 01 48 69 82 : .@.a.Hi.\n0A 1D 56 00             : ..V.\n",
        "2026-12-19 10:15:02,120 DEBUG Sent 12 bytes: 1B-40-1B-61-01-48-69-82-0A-1D-56-00\n2026-12-19 10:15:02,140 DEBUG Received: 16",
        "> 1b 40 1b 61 01\n< 16\n> 48 69 82 0a 1d 56 00",
        "10:15 1B 40 1B 61 01\n10:16 48 69 82 0A 1D 56 00",
        "[10:15:02] TX: 27 64 27 97 1 72 105 130 10 29 86 0",
        "write(2, \"hi\\n\", 3) = 3\n[pid 7] write(3, \"\\33@\\33a\\1Hi\", 7) = 5\nread(3, \"\\26\", 9) = 1\n"
            + "sendto(3, \"Hi\\202\\n\\35V\\0\", 7, 0, NULL, 0) = 7",
    ];
}
