#!/usr/bin/env bash
# The tool and the libraries, packed from a fresh clone and used outside it. Needs git, curl and socat.
. "$(dirname "$0")/common.sh"
trap 'kill "${service:-}" 2>/dev/null; wait; rm -rf "$work"' EXIT

git clone -q . "$work/clone"
"$work/clone/installer/build.sh" nuget
mv "$work/clone/artifacts/packages" "$work/packages"
build_release nuget >/dev/null
mv "$work/release/artifacts/packages" "$work/released"
rm -rf "$work/clone" "$work/release"
cd "$work"

for library in Archive Epos EscPos Languages Printing Raster Star; do
  check "VirtualPrinter.$library is packed" test -f "packages/VirtualPrinter.$library.$version.nupkg"
done

dotnet tool install VirtualPrinter --version "$released_version" --tool-path tool --add-source released >/dev/null
printf 'Before the upgrade\n' >before.bin
tool/vprinter import before.bin --data data >/dev/null
dotnet tool update VirtualPrinter --version "$version" --tool-path tool --add-source packages >/dev/null
tool/vprinter serve --data data --tcp 19100 --web 18100 --profile tp820 --code-page gbk >serve.log &
service=$!
check "the tool serves its viewer" says "<title>VirtualPrinter" get 18100/
print 19100 $'Tool \xd6\xd0\xce\xc4'
check "it captures a job" says "Tool 中文" tool/vprinter jobs --data data
check "it draws the job" says PNG get 18100/api/jobs/latest/png
check "it is the new version" says "\"version\":\"$version\"" get 18100/api/info
check "it has the last release's job too" says "Intact: 2 jobs" tool/vprinter verify --data data

dotnet new console -o app >/dev/null
cat >app/Program.cs <<'CODE'
var receipt = VirtualPrinter.Raster.Receipt.Render("TOTAL 12.50\n"u8, profile: "generic-58");
Console.WriteLine($"{receipt.Text.Trim()} {receipt.WidthDots}x{receipt.HeightDots} {receipt.ToPng().Length > 0}");

// ESC d cuts on a Star printer, and only feeds in ESC/POS.
var star = VirtualPrinter.Raster.Receipt.Render("STAR\n\ed0"u8, profile: "tsp650");
Console.WriteLine($"{star.Text.Trim()} cuts {star.Cuts}");

var epos = VirtualPrinter.Raster.Receipt.Render(
    """<epos-print xmlns="http://www.epson-pos.com/schemas/2011/03/epos-print"><text>EPOS&#10;</text><cut/></epos-print>"""u8);
Console.WriteLine($"{epos.Text.Trim()} cuts {epos.Cuts}");
CODE
sed -i "s|</Project>|<ItemGroup><PackageReference Include=\"VirtualPrinter.Raster\" Version=\"$version\" /></ItemGroup></Project>|" app/app.csproj
check "the library renders in a user's program" says "TOTAL 12.50 384x30 True" \
  dotnet run --project app -p:RestoreAdditionalProjectSources="$work/packages" -p:RestorePackagesPath="$work/cache" -p:NuGetAudit=false
check "it reads Star's language" says "^STAR cuts 1" dotnet run --project app --no-build
check "it reads ePOS-Print" says "^EPOS cuts 1" dotnet run --project app --no-build
