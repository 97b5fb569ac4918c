# Notes each call, and fails for a long shape.
{
    print $1, $2 >> calls
    if ($2 > 4.4) exit 3
    printf "area = %.17g\nthe diagonal is %.17g\n", $1 * $2, sqrt($1 * $1 + $2 * $2)
    printf "{\"shape\": {\"perimeter\": %.17g}}\n", 2 * ($1 + $2)
}
