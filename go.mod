module github.com/swell-go/swell

go 1.26.0
