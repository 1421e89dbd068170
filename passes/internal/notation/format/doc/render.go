package doc

import (
	"strings"
	"unicode/utf8"

	"pawns/ir/source"
)

const (
	width     = 100
	step      = 4
	remarkGap = 2
	// Past this indentation a break gains too little, and deep nesting would grow without bound.
	deepest = 72
)

type row struct {
	code, remark string
	width        int // of the last line of code
}

type renderer struct {
	rows   []row
	code   strings.Builder // of the current row
	remark string
	column int
	ended  bool // the row has a comment
}

// Render lays d out. Every line of the result ends in a newline.
func Render(d Doc) string {
	var r renderer
	r.render(&d, 0, 0, false)
	if r.code.Len() > 0 || r.remark != "" {
		r.newline(0)
	}
	var out strings.Builder
	for rows := r.rows; len(rows) > 0; {
		count, column := remarkColumn(rows)
		for _, row := range rows[:count] {
			if out.WriteString(row.code); row.remark != "" {
				out.WriteString(strings.Repeat(" ", column-row.width) + row.remark)
			}
			out.WriteByte('\n')
		}
		rows = rows[count:]
	}
	return out.String()
}

// remarkColumn returns how many of the first rows line their remarks up, and where.
func remarkColumn(rows []row) (count, column int) {
	longest := 0
	for _, row := range rows {
		wider, longer := max(column, row.width+remarkGap), max(longest, utf8.RuneCountInString(row.remark))
		if row.remark == "" || count > 0 && row.code != "" && wider+longer > width {
			break
		}
		count, column, longest = count+1, wider, longer
	}
	return max(count, 1), column
}

// render writes d, which is followed by so much text that cannot move to another line.
func (r *renderer) render(d *Doc, indent, followedBy int, flat bool) {
	if r.ended && d.kind != line && d.text != "" {
		r.newline(indent)
	}
	switch d.kind {
	case text:
		r.write(d.text)
	case prefix:
		if column := r.column; r.code.Len() == 0 {
			r.write(strings.TrimSuffix(d.text, " "))
			r.newline(column)
		} else {
			r.write(d.text)
		}
	case comment:
		r.write(d.text)
		r.ended = true
	case remark:
		r.remark, r.ended = d.text, true
	case line:
		if flat {
			r.write(d.text)
		} else {
			r.newline(indent)
		}
	case choice:
		chosen := &d.parts[1]
		if flat || r.column+d.room <= width {
			chosen = &d.parts[0]
		}
		r.render(chosen, indent, followedBy, flat)
	case nest:
		r.renderAll(d.parts, (indent+step+1)/step*step, followedBy, flat)
	case align:
		if r.column < indent { // A text of several lines has ended here.
			indent += step
		}
		r.renderAll(d.parts, max(r.column, indent), followedBy, flat)
	case group:
		fits := r.column+d.width+followedBy <= width || indent > deepest
		r.renderAll(d.parts, indent, followedBy, flat || fits && !d.forced)
	case sequence:
		r.renderAll(d.parts, indent, followedBy, flat)
	}
}

func (r *renderer) renderAll(parts []Doc, indent, followedBy int, flat bool) {
	after := make([]int, len(parts))
	for i := len(parts) - 1; i >= 0; i-- {
		if after[i] = followedBy; parts[i].breaks {
			followedBy = 0
		}
		followedBy += parts[i].lead
	}
	for i := range parts {
		r.render(&parts[i], indent, after[i], flat)
	}
}

func (r *renderer) write(s string) {
	if r.code.Len() == 0 && s != "" {
		r.code.WriteString(strings.Repeat(" ", r.column))
	}
	r.code.WriteString(s)
	for _, c := range s {
		switch c {
		case '\n':
			r.column = 0
		case '\t':
			r.column += source.TabWidth - r.column%source.TabWidth
		default:
			r.column++
		}
	}
}

func (r *renderer) newline(indent int) {
	finished := row{code: r.code.String(), remark: r.remark}
	if finished.code != "" {
		finished.width = r.column
	}
	r.rows, r.remark, r.column, r.ended = append(r.rows, finished), "", indent, false
	r.code.Reset()
}
