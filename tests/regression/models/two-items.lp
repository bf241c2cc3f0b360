\ Two items share a machine over three periods. Overtime costs 9 an hour.
Minimize
 cost: 120 ya1 + 120 ya2 + 120 ya3 + 80 yb1 + 80 yb2 + 80 yb3
   + 2 sa1 + 2 sa2 + sb1 + sb2 + 9 o1 + 9 o2 + 9 o3
Subject To
 a1: xa1 - sa1 = 20
 a2: sa1 + xa2 - sa2 = 35
 a3: sa2 + xa3 = 30
 b1: xb1 - sb1 = 25
 b2: sb1 + xb2 - sb2 = 10
 b3: sb2 + xb3 = 40
 hours1: xa1 + xb1 + 5 ya1 + 8 yb1 - o1 <= 75
 hours2: xa2 + xb2 + 5 ya2 + 8 yb2 - o2 <= 65
 hours3: xa3 + xb3 + 5 ya3 + 8 yb3 - o3 <= 65
 xa1 - 85 ya1 <= 0
 xa2 - 65 ya2 <= 0
 xa3 - 30 ya3 <= 0
 xb1 - 75 yb1 <= 0
 xb2 - 50 yb2 <= 0
 xb3 - 40 yb3 <= 0
Binaries
 ya1 ya2 ya3 yb1 yb2 yb3
End
